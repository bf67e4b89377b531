#include "apps/viewer/input/pilot.h"

#include "apps/viewer/overlays/ellipsoid.h"
#include "nodes/grouping/places.h"
#include "nodes/navigation/collision.h"
#include "renderer/extensions/public_space.h"

namespace scenesound::core::view {

Pilot::Pilot(scenesound::Engine& engine, Picture& picture)
    : engine_(engine), picture_(picture),
      viewpointChanges_(picture.world().scene().bindingStack<Viewpoint>().changeCount()),
      viewpointPoseWhenBound_(listener().viewpointPose())
{
    followBindings();
}

void Pilot::steer(const Steering& steering, double interval)
{
    followBindings();
    picture_.settings.zoom = navigator_.zoom();
    picture_.settings.isAirClear = navigator_.isSurveying;
    if (stepsToViewpoint_ > 0) {
        --stepsToViewpoint_;
        engine_.setNavigationOffset({});
        return;
    }

    const Affine start = std::exchange(destination_, std::nullopt).value_or(listener().bodyPose());
    const Affine pose = navigator_.steer(
        start, steering, interval,
        {picture_.displayList(), picture_.rules(), picture_.camera(), centreOfRotation()});
    if (pose.matrix() != listener().bodyPose().matrix()) {
        moveListener(pose);
    }
    reportCollisions(pose.translation());
}

void Pilot::followBindings()
{
    const std::uint64_t changes = picture_.world().scene().bindingStack<Viewpoint>().changeCount();
    if (std::exchange(viewpointChanges_, changes) != changes) {
        navigator_.restart();
        if (const Viewpoint* bound = boundViewpoint()) {
            viewpointPoseWhenBound_ = placementOf(*bound) * bound->pose();
        }
    }
    if (modes_ != picture_.rules().modes) {
        modes_ = picture_.rules().modes;
        navigator_.setMode(modes_.front());
    }
}

std::optional<Vector3> Pilot::centreOfRotation() const
{
    const Viewpoint* bound = boundViewpoint();
    const Vector3 given = bound != nullptr ? vectorIn(*bound, "centerOfRotation") : Vector3::Zero();
    return given.isZero() ? std::nullopt
                          : std::optional<Vector3>(listener().viewpointPlacement() * given);
}

void Pilot::moveListener(const Affine& pose)
{
    constexpr double farthest = 1e18;
    const Affine offset = listener().viewpointPose().inverse() * pose;
    if (offset.matrix().norm() < farthest && scaleOf(offset) > 1 / farthest) {
        Affine upright = offset;
        upright.linear() = withoutScale(offset.linear());
        engine_.setNavigationOffset(toPose(upright));
    }
}

void Pilot::reportCollisions(const Vector3& position)
{
    const DisplayList& list = picture_.displayList();
    const Mode mode = navigator_.mode();

    std::set<Node*> touched;
    if (mode == Mode::Walk || mode == Mode::Fly) {
        for (const std::size_t shape :
             Body(list, picture_.rules().avatar, mode == Mode::Walk).touchedAt(position)) {
            for (std::size_t entry = shape; entry != 0; entry = list.parentOf(entry)) {
                if (standardTypeOf(*list.shown()[entry].node) == "Collision") {
                    touched.insert(list.shown()[entry].node);
                }
            }
        }
    }
    if (std::ranges::equal(touched, touched_, {}, {},
                           [](const auto& entry) { return entry.first; })) {
        return;
    }

    for (Node* node : touched) {
        touched_.try_emplace(node, *node);
    }
    picture_.world().scene().events().runCascade([&] {
        for (const auto& [node, hold] : touched_) {
            static_cast<Collision*>(node)->setTouched(touched.contains(node));
        }
    });
    std::erase_if(touched_, [&](const auto& entry) { return !touched.contains(entry.first); });
}

/// Those without a description are the world's own business, unless it has no others.
std::vector<Viewpoint*> Pilot::viewpoints() const
{
    const Scene& scene = picture_.world().scene();
    std::vector<Viewpoint*> all;
    for (Node* node : scene.nodes()) {
        if (auto* viewpoint = dynamic_cast<Viewpoint*>(node);
            viewpoint != nullptr && scene.shows(*node)) {
            all.push_back(viewpoint);
        }
    }

    const auto isUndescribed = [](const Viewpoint* viewpoint) {
        return viewpoint->description().empty();
    };
    if (!std::ranges::all_of(all, isUndescribed)) {
        all.erase(std::remove_if(all.begin() + 1, all.end(), isUndescribed), all.end());
    }
    return all;
}

Viewpoint* Pilot::boundViewpoint() const
{
    return Viewpoint::boundIn(picture_.world().scene());
}

void Pilot::goTo(Viewpoint& viewpoint)
{
    viewpoint.scene().events().send({viewpoint.bindEvent()});

    // One that does not jump leaves the viewer in place as it is bound, but the user wants to go.
    stepsToViewpoint_ = viewpoint.jumps() ? 1 : 2;
    destination_.reset();
    navigator_.restart();
}

void Pilot::stepViewpoint(int steps)
{
    const std::vector<Viewpoint*> all = viewpoints();
    if (steps == 0 || all.empty()) {
        stepsToViewpoint_ = 1;
        navigator_.restart();
        return;
    }
    const auto found = std::ranges::find(all, boundViewpoint());
    const std::ptrdiff_t present = found != all.end() ? found - all.begin() : std::min(-steps, 0);
    const std::ptrdiff_t count = std::ssize(all);
    goTo(*all[static_cast<std::size_t>(((present + steps) % count + count) % count)]);
}

void Pilot::fit()
{
    Box3 bounds = picture_.displayList().bounds();
    if (bounds.isEmpty()) {
        for (const SoundStatus& sound : engine_.sounds()) {
            bounds.extend(Ellipsoid(sound.outerShape, fromPublic(sound.position)).bounds());
        }
    }
    if (bounds.isEmpty()) {
        return;
    }

    // The nearest place on the line of sight from which every corner is seen, with a margin.
    constexpr double margin = 1.1;
    const Camera& camera = picture_.camera();
    const Vector2 reach = camera.window.sizes() / 2 / margin;
    Affine pose = camera.pose;

    // From its own level a landscape would be a mere line.
    const Vector3& up = picture_.rules().avatar.up;
    if (const Vector3 back = pose.linear().col(2);
        std::abs(back.dot(up)) < 0.5 &&
        3 * up.cwiseAbs().dot(bounds.sizes()) < back.cwiseAbs().dot(bounds.sizes())) {
        pose = poseFacing((back - up * back.dot(up)).normalized() + 0.75 * up, Vector3::Zero(), up);
    }

    double distance = 0;
    double excess = 1e-6;
    for (int corner = 0; corner < 8; ++corner) {
        const Vector3 seen =
            pose.linear().transpose() *
            (bounds.corner(static_cast<Box3::CornerType>(corner)) - bounds.center());
        const double spread = seen.head<2>().cwiseAbs().cwiseQuotient(reach).maxCoeff();
        distance = std::max(
            distance, seen.z() + std::max(camera.isOrthographic ? 0 : spread, 2 * camera.nearest));
        excess = std::max(excess, spread);
    }

    pose.translation() = bounds.center() + distance * pose.linear().col(2);
    destination_ = pose;
    navigator_.restart(bounds.center(), camera.isOrthographic ? navigator_.zoom() / excess : 1);
    navigator_.isSurveying = true;
}

void Pilot::visit(const SoundStatus& sound)
{
    const Avatar& avatar = picture_.rules().avatar;
    const Vector3 first = fromPublic(sound.splits.front().position);
    const Ellipsoid outer(sound.outerShape, first);

    // Between its splits, if the first is heard there.
    Vector3 target = Vector3::Zero();
    double spread = 0;
    for (const scenesound::MonoSplit& split : sound.splits) {
        target += fromPublic(split.position) / static_cast<double>(sound.splits.size());
        spread = std::max(spread, (fromPublic(split.position) - first).norm());
    }
    if (const Vector3 offset = target - first;
        !offset.isZero() && offset.norm() > outer.reachTowards(offset) / 2) {
        target = first;
    }

    // In front of it and level with it, unless it faces up or down.
    Vector3 way = outer.axis() - avatar.up * avatar.up.dot(outer.axis());
    way = way.norm() > 0.3 ? way.normalized() : avatar.up.unitOrthogonal();
    const double farthest = std::min(0.8 * outer.reachTowards(way), 8 * avatar.height);
    double distance = std::min(std::max(1.5 * avatar.height, 0.8 * spread), 0.6 * farthest);

    // Outside whatever the sound is in.
    if (const auto hit = castRay(picture_.displayList(), {target + farthest * way, -way},
                                 Targets::Visible, farthest)) {
        distance = std::clamp(farthest - hit->distance + 1.5 * avatar.height, distance, farthest);
    }
    destination_ = poseFacing(target + distance * way, target - way, avatar.up);
    navigator_.restart(target);
}

void Pilot::placeAt(const Affine& pose)
{
    destination_ = pose;
    navigator_.restart();
    navigator_.hover();
}

Pilot::Bookmark Pilot::bookmark() const
{
    Bookmark mark{.viewpoint = {},
                  .viewpointLabel = {},
                  .pose = listener().bodyPose(),
                  .ridingOffset = {},
                  .navigator = navigator_};
    const std::vector<Viewpoint*> all = viewpoints();
    if (const auto found = std::ranges::find(all, boundViewpoint()); found != all.end()) {
        mark.viewpoint = found - all.begin();
        mark.viewpointLabel = labelOf(**found);
    }
    if (!listener().viewpointPose().isApprox(viewpointPoseWhenBound_, 1e-9)) {
        mark.ridingOffset = listener().viewpointPose().inverse() * mark.pose;
    }
    return mark;
}

void Pilot::returnTo(const Bookmark& bookmark)
{
    const std::vector<Viewpoint*> all = viewpoints();
    auto found = std::ranges::find(all, bookmark.viewpointLabel,
                                   [](const Viewpoint* viewpoint) { return labelOf(*viewpoint); });
    if (found == all.end() && bookmark.viewpoint.value_or(all.size()) < all.size()) {
        found = all.begin() + static_cast<std::ptrdiff_t>(*bookmark.viewpoint);
    }
    if (found != all.end() && *found != boundViewpoint()) {
        (*found)->scene().events().send({(*found)->bindEvent()});
        engine_.advanceTo(engine_.time());
    }

    followBindings();
    const Mode asked = navigator_.mode();
    navigator_ = bookmark.navigator;
    if (!picture_.rules().allows(navigator_.mode())) {
        navigator_.setMode(asked);
    }
    const bool rides = bookmark.ridingOffset && found != all.end();
    destination_ = rides ? listener().viewpointPose() * *bookmark.ridingOffset : bookmark.pose;
}

std::string labelOf(const Viewpoint& viewpoint)
{
    if (!viewpoint.description().empty()) {
        return viewpoint.description();
    }
    return viewpoint.name().empty()
               ? "Viewpoint of line " + std::to_string(viewpoint.location().line)
               : std::string(viewpoint.name());
}

} // namespace scenesound::core::view
