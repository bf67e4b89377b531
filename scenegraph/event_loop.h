#pragma once

#include "scenegraph/node_type.h"

#include <compare>
#include <functional>
#include <limits>
#include <queue>

namespace scenesound::core {

/// A time that never comes.
inline constexpr double never = std::numeric_limits<double>::infinity();

/// One field of one node: an end of a ROUTE.
struct Port {
    Node* node = nullptr;
    FieldIndex field{};

    auto operator<=>(const Port&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// A value for an input, from outside the scene.
struct Event {
    Port target;
    FieldValue value;
};

/// A scene's clock and its event cascades (X3D 4.4.8).
///
/// Nodes are woken at the very times that they ask for, between the host's steps. So a start, a
/// stop or the end of a cycle has its true timestamp whatever the rate of the steps.
class EventLoop {
public:
    /// What the loop remembers about a node. The node stores it.
    struct Agenda {
        double wakeTime = never;
        std::uint32_t wakeStep = 0;
        std::uint8_t wakesInStep = 0;
        bool isPending = false;
        bool isTicking = false;
        bool isListedAsTicking = false;
    };

    /// Seconds since 1970, or since whatever else the host takes for time 0.
    [[nodiscard]] double now() const { return now_; }
    [[nodiscard]] double loadTime() const { return loadTime_; }

    /// The seconds between the last two steps.
    [[nodiscard]] double stepInterval() const { return stepInterval_; }

    /// Numbers the cascades from 1.
    [[nodiscard]] std::uint64_t cascade() const { return cascade_; }

    /// Sets the clock and runs the first cascade.
    void start(double time);

    /// Runs all that is due up to `time`, and then the cascade of `time` itself.
    void advanceTo(double time);

    /// Delivers events as one cascade at the present time. Throws if one does not fit its field.
    void send(std::vector<Event> events);

    /// Runs a cascade at the present time, which `cause` sets off.
    void runCascade(const std::function<void()>& cause);

    /// Gives an event to a node at once, within the cascade that is under way. The value must be
    /// of the field's type.
    static void deliver(Port target, FieldValue value);

    /// Has `node.start()` called by `startAdopted`, or else in the next cascade.
    void adopt(Node& node);

    /// Starts the nodes that were made within this cascade.
    void startAdopted();

    /// Drops all wishes of nodes that are about to be destroyed. Not within a cascade.
    void forget(const std::function<bool(const Node*)>& isDead);

    /// Has `node.update()` called once the events under way have been delivered.
    void requestUpdate(Node& node);

    /// Has `node.update()` called in a new cascade at `time`, in place of an earlier such wish.
    void scheduleUpdate(Node& node, double time);

    /// Has `node.update()` called at every step, or no longer.
    void setTicking(Node& node, bool isTicking);

    /// Queues an output's value for its routes, the first of which now leads to `firstTarget`.
    void fire(Port output, const Node& firstTarget) { fired_.push_back({output, &firstTarget}); }

private:
    struct Alarm {
        double time;
        std::uint64_t order; ///< Settles ties alike in every run.
        Node* node;

        bool operator<(const Alarm& other) const
        {
            return time != other.time ? time > other.time : order > other.order;
        }
    };

    struct Firing {
        Port output;
        const Node* firstTarget; ///< Only to prefetch: routes may change before the delivery.
    };

    void beginCascade();
    void finishCascade();
    void deliverFiredOutputs();
    void wakeDueNodes();
    void runAlarmsBefore(double time);
    void runAlarmsOfThisInstant();

    double now_ = 0;
    double loadTime_ = 0;
    double stepInterval_ = 1.0 / 60;
    std::uint64_t cascade_ = 1;
    std::uint32_t step_ = 0;
    std::uint64_t alarmCount_ = 0;

    std::vector<Firing> fired_;
    std::vector<Port> targets_;
    std::priority_queue<Alarm> alarms_;
    Nodes adopted_;
    Nodes pending_;
    Nodes updating_;
    Nodes ticking_;
    Nodes postponed_;
};

} // namespace scenesound::core
