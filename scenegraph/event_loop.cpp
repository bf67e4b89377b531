#include "scenegraph/event_loop.h"

#include "scenegraph/scope.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {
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
    stepInterval_ = time > now_ ? time - now_ : stepInterval_;
    runAlarmsBefore(time);
    now_ = std::max(now_, time);

    beginCascade();
    std::erase_if(ticking_, [this](Node* node) {
        node->agenda_.isListedAsTicking = node->agenda_.isTicking;
        if (node->agenda_.isTicking) {
            requestUpdate(*node);
        }
        return !node->agenda_.isTicking;
    });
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
        if (!field.isInput() || event.value.index() != field.defaultValue.index()) {
            throw Error(node.label() + " cannot take this event for " + inQuotes(field.name));
        }
    }

    runCascade([&events] {
        for (Event& event : events) {
            deliver(event.target, std::move(event.value));
        }
    });
}

void EventLoop::runCascade(const std::function<void()>& cause)
{
    beginCascade();
    cause();
    finishCascade();

    runAlarmsOfThisInstant();
}

void EventLoop::deliver(Port target, FieldValue value)
{
    if (!target.node->isRetired()) {
        target.node->receive(target.field, std::move(value));
    }
}

void EventLoop::adopt(Node& node)
{
    adopted_.push_back(&node);
}

void EventLoop::startAdopted()
{
    const Nodes starting = std::exchange(adopted_, {});
    for (const auto stage : {&Node::start, &Node::afterStart}) {
        for (Node* node : starting) {
            if (!node->isRetired()) {
                (node->*stage)();
            }
        }
    }
}

void EventLoop::forget(const std::function<bool(const Node*)>& isDead)
{
    for (Nodes* nodes : {&adopted_, &pending_, &ticking_, &postponed_}) {
        std::erase_if(*nodes, isDead);
    }
    std::erase_if(fired_, [&](const Firing& firing) { return isDead(firing.output.node); });
    for (Firing& firing : fired_) {
        firing.firstTarget = firing.output.node;
    }

    for (auto former = std::exchange(alarms_, {}); !former.empty(); former.pop()) {
        if (!isDead(former.top().node)) {
            alarms_.push(former.top());
        }
    }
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
    startAdopted();
}

void EventLoop::finishCascade()
{
    deliverFiredOutputs();
    while (!pending_.empty()) {
        std::swap(pending_, updating_);
        for (std::size_t index = 0; index < updating_.size(); ++index) {
            prefetchAhead(updating_, index);
            Node* node = updating_[index];
            node->agenda_.isPending = false;
            if (!node->isRetired()) {
                node->update();
            }
        }
        updating_.clear();
        deliverFiredOutputs();
    }
}

void EventLoop::deliverFiredOutputs()
{
    // Delivery fires further outputs, so the queue grows while it is read.
    for (std::size_t next = 0; next < fired_.size(); ++next) {
        prefetchAhead(fired_, next, &Firing::firstTarget);
        prefetchAhead<Hops::One>(fired_, next,
                                 [](const Firing& later) { return later.output.node; });
        const auto [node, output] = fired_[next].output;
        const Node* owner = node->scope_ != nullptr ? node->scope_->owner() : nullptr;

        // A copy, since a script that gets the event may add or delete routes.
        const std::span<const Port> routes = node->routesFrom(output);
        targets_.assign(routes.begin(), routes.end());
        for (const Port target : targets_) {
            if (target.node != owner) {
                deliver(target, node->value(output));
            } else if (!target.node->isRetired()) {
                target.node->receiveFromBody({node, output}, target.field, node->value(output));
            }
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

} // namespace scenesound::core
