#include "apps/viewer/input/pointer.h"

#include "nodes/pointing_device_sensor/drag_sensors.h"

namespace scenesound::core::view {

namespace {

Sightline transformed(const Sightline& sightline, const Affine& transform)
{
    return {transform * sightline.origin(),
            (transform.linear() * sightline.direction()).normalized()};
}

} // namespace

void Pointer::moveTo(const std::optional<Sightline>& sightline, const DisplayList& list)
{
    const auto isAmong = [](const Controls& controls, const Control& control) {
        return std::ranges::count(controls, control.node, &Control::node) > 0;
    };

    const bool isWorthLooking = sightline && !list.controls().empty();
    const std::optional<Hit> hit =
        isWorthLooking ? castRay(list, *sightline, Targets::Visible) : std::nullopt;
    Controls hovered = hit ? controlsOf(*hit->shape, list) : Controls();
    if (isPressed()) {
        std::erase_if(hovered, [&](const Control& control) { return !isAmong(pressed_, control); });
    }

    Controls left = std::exchange(hovered_, hovered);
    std::erase_if(left, [&](const Control& control) { return isAmong(hovered, control); });
    tell(left, [](PointingSensor& sensor, const Control& /*control*/) { sensor.pointAway(); });

    if (hit) {
        point_ = hit->point.position;
        tell(hovered_, [&](PointingSensor& sensor, const Control& control) {
            const Vector3 normal =
                control.toLocal.linear().inverse().transpose() * hit->point.normal;
            sensor.pointAt(
                {control.toLocal * point_, normal.normalized(), hit->point.textureCoordinates});
        });
    }

    // A drag goes on in the coordinates that its sensor had at the start.
    if (sightline) {
        sightline_ = *sightline;
        tell(pressed_, [&](PointingSensor& sensor, const Control& control) {
            sensor.drag(transformed(sightline_, control.toLocal));
        });
    }
}

bool Pointer::press()
{
    pressed_ = hovered_;
    tell(pressed_, [&](PointingSensor& sensor, const Control& control) {
        sensor.grab(transformed(sightline_, control.toLocal), control.toLocal * point_);
    });
    return isPressed();
}

Node* Pointer::release()
{
    const Controls released = std::exchange(pressed_, {});
    tell(released, [](PointingSensor& sensor, const Control& /*control*/) { sensor.letGo(); });

    const auto anchor = std::ranges::find(
        hovered_, "Anchor", [](const Control& control) { return standardTypeOf(*control.node); });
    return !released.empty() && anchor != hovered_.end() ? anchor->node : nullptr;
}

Pointer::Cue Pointer::cue() const
{
    Cue cue = Cue::None;
    for (const Control& control : isPressed() ? pressed_ : hovered_) {
        if (dynamic_cast<const DragSensor*>(control.node) != nullptr) {
            return Cue::Drag;
        }
        cue = standardTypeOf(*control.node) == "Anchor" ? Cue::Link : std::max(cue, Cue::Touch);
    }
    return cue;
}

std::string Pointer::description() const
{
    for (const Control& control : hovered_) {
        if (const auto& text = control.node->get<std::string>("description"); !text.empty()) {
            return text;
        }
        if (const auto* urls = control.node->find<Strings>("url");
            urls != nullptr && !urls->empty()) {
            return displayUrl(urls->front());
        }
    }
    return {};
}

/// Only the lowest group that has any counts. An Anchor is as a sensor among its own children.
Pointer::Controls Pointer::controlsOf(const PlacedShape& shape, const DisplayList& list)
{
    Controls controls;
    for (std::size_t below = shape.entry; below != 0 && controls.empty();
         below = list.parentOf(below)) {
        for (const std::size_t entry : list.controls()) {
            const ShownNode& shown = list.shown()[entry];
            const bool isAnchor = standardTypeOf(*shown.node) == "Anchor";
            if ((isAnchor ? entry : list.parentOf(entry)) != list.parentOf(below)) {
                continue;
            }
            const Affine toLocal = shown.toWorld.inverse();
            if (isAnchor ? !shown.node->get<Strings>("url").empty()
                         : shown.node->get<bool>("enabled") && toLocal.matrix().allFinite()) {
                controls.push_back({shown.node, std::make_shared<NodeHold>(*shown.node), toLocal});
            }
        }
    }
    return controls;
}

/// All in one cascade.
void Pointer::tell(const Controls& controls,
                   const std::function<void(PointingSensor&, const Control&)>& action)
{
    if (controls.empty()) {
        return;
    }
    controls.front().node->scene().events().runCascade([&] {
        for (const Control& control : controls) {
            if (auto* sensor = dynamic_cast<PointingSensor*>(control.node);
                sensor != nullptr && !sensor->isRetired()) {
                action(*sensor, control);
            }
        }
    });
}

} // namespace scenesound::core::view
