#include "renderer/engine/scheduled_events.h"

#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "nodes/scripting/script.h"
#include "nodes/time/time_dependent_node.h"
#include "renderer/engine/event_values.h"
#include "scenegraph/parsers/lexer.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

Event resolveRequest(const EventRequest& request, double now, Node& node)
{
    return makeEvent(node, request.node, request.field, [&](FieldType type) {
        return parseEventValue(request.value, type, now, node.scene());
    });
}

bool mayGainNodes(const Scene& scene)
{
    return std::ranges::any_of(scene.nodes(), [](const Node* node) {
        return node->type().loadsScene() || dynamic_cast<const Script*>(node) != nullptr;
    });
}

/// Whether a start, a stop, a pause or a resumption looks meant for a clock that starts at 0.
bool isLongAgo(const Event& event, double loadTime)
{
    constexpr double day = 86400;
    const auto* time = std::get_if<double>(&event.value);
    const std::string& field = event.target.node->type().field(event.target.field).name;
    return time != nullptr && field.ends_with("Time") && *time > 0 && *time < day && loadTime > day;
}

bool wasIgnored(const Event& event)
{
    const auto [target, field] = event.target;
    const auto* node = dynamic_cast<const TimeDependentNode*>(target);
    return node != nullptr && node->isFixedWhileActive(field) && node->isActive() &&
           node->value(field) != event.value;
}

void operate(TouchSensor& sensor, const TouchRequest& request, bool isRelease)
{
    if (isRelease) {
        sensor.release();
    } else if (sensor.isEnabled() && !sensor.isRetired()) {
        sensor.press();
    } else {
        sensor.scene().diagnostics().warn({}, request.label() +
                                                  " is ignored, as the sensor is disabled");
    }
}

} // namespace

EventRequest EventRequest::parse(std::string_view text)
{
    const std::size_t colon = text.find(':');
    const std::size_t equals = text.find('=', colon);
    const std::size_t dot = text.rfind('.', equals);
    const auto time = toFiniteNumber(text.substr(0, colon));
    if (equals == std::string_view::npos || dot == std::string_view::npos || dot < colon || !time ||
        *time < 0) {
        throw ArgumentError(inQuotes(text) + " is not of the form SECONDS:NODE.field=VALUE, as in "
                                             "1.5:Bell.startTime=now");
    }

    return {*time, std::string(trimmed(text.substr(colon + 1, dot - colon - 1))),
            std::string(trimmed(text.substr(dot + 1, equals - dot - 1))),
            std::string(trimmed(text.substr(equals + 1)))};
}

std::string EventRequest::label() const
{
    return "the event for " + node + "." + field + " at " + toText(time) + " s";
}

TouchRequest TouchRequest::parse(std::string_view text)
{
    const std::size_t colon = text.find(':');
    Lexer times(text.substr(0, colon), {});
    const double time = times.acceptNumber().value_or(-1);
    const double hold = times.accept('+') ? times.acceptNumber().value_or(-1) : 0;
    if (colon == std::string_view::npos || !times.atEnd() || !std::isfinite(time + hold) ||
        time < 0 || hold < 0) {
        throw ArgumentError(inQuotes(text) + " is not of the form SECONDS:NODE, as in 1.5:Button, "
                                             "or SECONDS+HOLD:NODE");
    }
    return {time, std::string(trimmed(text.substr(colon + 1))), hold};
}

std::string TouchRequest::label() const
{
    return "the touch of " + sensor + " at " + toText(time) + " s";
}

ScheduledEvents::ScheduledEvents(const std::vector<EventRequest>& events,
                                 const std::vector<TouchRequest>& touches, Scene& scene)
    : scene_(scene)
{
    for (const EventRequest& request : events) {
        pending_.push_back({scene.events().loadTime() + request.time, request});
    }
    for (const TouchRequest& request : touches) {
        const double time = scene.events().loadTime() + request.time;
        pending_.push_back({time, request});
        pending_.push_back({.time = time + request.hold, .request = request, .isRelease = true});
    }
    std::ranges::stable_sort(pending_, {}, &Pending::time);

    if (!pending_.empty()) {
        lookUp(pending_.end(), mayGainNodes(scene) ? Unknown::MayComeLater : Unknown::IsAnError);
    }
}

void ScheduledEvents::lookUp(const std::deque<Pending>::iterator& end, Unknown unknown)
{
    if (std::all_of(pending_.begin(), end,
                    [](const Pending& next) { return next.event.target.node != nullptr; })) {
        return;
    }
    const NodeCatalog namedNodes = NodeCatalog::ofNamed(scene_);
    const NodeCatalog touchSensors = NodeCatalog::of<TouchSensor>(scene_, "TouchSensor");

    for (auto next = pending_.begin(); next != end; ++next) {
        const auto* request = std::get_if<EventRequest>(&next->request);
        const NodeCatalog& catalog = request != nullptr ? namedNodes : touchSensors;
        const std::string& name =
            request != nullptr ? request->node : std::get<TouchRequest>(next->request).sensor;
        if (next->event.target.node != nullptr ||
            (unknown == Unknown::MayComeLater && !catalog.knows(name))) {
            continue;
        }

        Node& node = catalog.find(name);
        next->event =
            request != nullptr ? resolveRequest(*request, next->time, node) : Event{{&node}, false};
        holds_.emplace_back(node);
        for (Node* sent : nodesIn(next->event.value)) {
            holds_.emplace_back(*sent);
        }
        if (request != nullptr && isLongAgo(next->event, scene_.events().loadTime())) {
            scene_.diagnostics().warn(
                {}, request->label() + " names a time in 1970; 'now+1.5' counts from the event");
        }
    }
}

void ScheduledEvents::advanceTo(double time)
{
    EventLoop& events = scene_.events();
    const auto reach = [&events](double next) {
        if (next > events.now()) {
            events.advanceTo(next);
        }
    };

    while (!pending_.empty() && pending_.front().time <= time) {
        reach(pending_.front().time);
        sendNextBatch();
    }
    reach(time);
}

void ScheduledEvents::sendNextBatch()
{
    const auto end = std::ranges::upper_bound(pending_, pending_.front().time, {}, &Pending::time);

    lookUp(end, Unknown::IsAnError);

    std::vector<Event> batch;
    for (auto due = pending_.begin(); due != end; ++due) {
        if (std::holds_alternative<EventRequest>(due->request)) {
            batch.push_back(due->event);
        }
    }
    scene_.events().send(std::move(batch));

    for (auto due = pending_.begin(); due != end; ++due) {
        if (const auto* touch = std::get_if<TouchRequest>(&due->request)) {
            operate(static_cast<TouchSensor&>(*due->event.target.node), *touch, due->isRelease);
        } else if (wasIgnored(due->event)) {
            scene_.diagnostics().warn({}, std::get<EventRequest>(due->request).label() +
                                              " is ignored, as the node is active; send "
                                              "stopTime=now and startTime=now with it");
        }
    }
    pending_.erase(pending_.begin(), end);
}

} // namespace scenesound::core
