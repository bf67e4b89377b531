#include "scenegraph/event_loop.h"

#include "scenegraph/node.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound {
namespace {

/// A node that would wake more often than this within one step (a timer with a cycle of
/// nanoseconds, two timers that restart each other) waits for the next step.
constexpr int mostWakesInStep = 32;

} // namespace

void EventLoop::start(double time)
{
    now_ = time;
    loadTime_ = time;
    advanceTo(time);
}

void EventLoop::advanceTo(double time)
{
    ++step_;
    runAlarmsBefore(time);
    now_ = std::max(now_, time);

    beginCascade();
    std::erase_if(ticking_, [](Node* node) {
        node->agenda_.isListedAsTicking = node->agenda_.isTicking;
        return !node->agenda_.isTicking;
    });
    for (Node* node : ticking_) {
        requestUpdate(*node);
    }
    for (Node* node : std::exchange(postponed_, {})) {
        requestUpdate(*node);
    }
    wakeDueNodes();
    finishCascade();

    runAlarmsOfThisInstant();
}

void EventLoop::send(std::vector<Event> events)
{
    for (const Event& event : events) {
        const Node& node = *event.target.node;
        const FieldDeclaration& field = node.type().field(event.target.field);
        const bool isInput =
            field.access == Access::InputOnly || field.access == Access::InputOutput;
        if (!isInput || event.value.index() != field.defaultValue.index()) {
            throw Error(node.label() + " cannot take this event for " + inQuotes(field.name));
        }
    }

    beginCascade();
    for (Event& event : events) {
        event.target.node->receive(event.target.field, std::move(event.value));
    }
    finishCascade();

    runAlarmsOfThisInstant();
}

void EventLoop::adopt(Node& node)
{
    adopted_.push_back(&node);
}

void EventLoop::requestUpdate(Node& node)
{
    if (!std::exchange(node.agenda_.isPending, true)) {
        pending_.push_back(&node);
    }
}

void EventLoop::scheduleUpdate(Node& node, double time)
{
    if (std::exchange(node.agenda_.wakeTime, time) != time && time < never) {
        alarms_.push({time, alarmCount_++, &node});
    }
}

void EventLoop::setTicking(Node& node, bool isTicking)
{
    node.agenda_.isTicking = isTicking;
    if (isTicking && !std::exchange(node.agenda_.isListedAsTicking, true)) {
        ticking_.push_back(&node);
    }
}

void EventLoop::beginCascade()
{
    ++cascade_;
    for (Node* node : std::exchange(adopted_, {})) {
        node->start();
    }
}

void EventLoop::finishCascade()
{
    deliverFiredOutputs();
    while (!pending_.empty()) {
        std::swap(pending_, updating_);
        for (Node* node : updating_) {
            node->agenda_.isPending = false;
            node->update();
        }
        updating_.clear();
        deliverFiredOutputs();
    }
}

void EventLoop::deliverFiredOutputs()
{
    // Delivery fires further outputs, so the queue grows while it is read.
    for (std::size_t next = 0; next < fired_.size(); ++next) { // NOLINT(modernize-loop-convert)
        const auto [node, output] = fired_[next];
        for (const Port target : node->routesFrom(output)) {
            target.node->receive(target.field, node->value(output));
        }
    }
    fired_.clear();
}

void EventLoop::wakeDueNodes()
{
    while (!alarms_.empty() && alarms_.top().time <= now_) {
        const Alarm alarm = alarms_.top();
        alarms_.pop();

        Agenda& agenda = alarm.node->agenda_;
        if (agenda.wakeTime != alarm.time) {
            continue; // The node has changed its mind since.
        }
        agenda.wakeTime = never;

        if (std::exchange(agenda.wakeStep, step_) != step_) {
            agenda.wakesInStep = 0;
        }
        if (agenda.wakesInStep < mostWakesInStep) {
            ++agenda.wakesInStep;
            requestUpdate(*alarm.node);
        } else {
            postponed_.push_back(alarm.node);
        }
    }
}

void EventLoop::runAlarmsBefore(double time)
{
    while (!alarms_.empty() && alarms_.top().time < time) {
        now_ = std::max(now_, alarms_.top().time);
        beginCascade();
        wakeDueNodes();
        finishCascade();
    }
}

void EventLoop::runAlarmsOfThisInstant()
{
    runAlarmsBefore(std::nextafter(now_, never));
}

} // namespace scenesound
