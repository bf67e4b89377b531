#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// The life cycle that TimeSensor and the sources of sound share (X3D 8.2.4, VRML97 4.6.9).
///
/// Inputs are stored as they come and judged together once the cascade has delivered them all, so
/// their order within one timestamp does not matter. A stop and a start in one timestamp restart
/// the node.
class TimeDependentNode : public Node {
public:
    /// Times closer than this are the same. On today's epoch a double resolves 0.24 microseconds.
    static constexpr double timeTolerance = 1e-6;

    using Node::Node;

    [[nodiscard]] bool isEnabled() const { return get(enabled_); }
    [[nodiscard]] bool isActive() const { return isRunning_; }
    [[nodiscard]] bool isPaused() const { return pausedAt_.has_value(); }
    [[nodiscard]] bool loops() const { return loop_ && get(Field<bool>{*loop_}); }
    [[nodiscard]] double startTime() const { return get(startTime_); }
    [[nodiscard]] Field<double> startTimeField() const { return startTime_; }

    /// Whether an active node ignores this input.
    [[nodiscard]] bool isFixedWhileActive(FieldIndex field) const
    {
        return field == startTime_ || field == rateField();
    }

    /// `never` unless stopTime is later than startTime.
    [[nodiscard]] double effectiveStopTime() const;

    [[nodiscard]] bool hasEverStarted() const { return hasEverStarted_; }

    /// Whether the last run came to the end of a cycle, and was not cut short.
    [[nodiscard]] bool hasRunOut() const { return hasRunOut_; }

    /// What `timeInCycle` was when the last run stopped.
    [[nodiscard]] double timeInLastCycle() const { return timeInLastCycle_; }

    /// When a node that is inactive or paused will next run, if no event comes first.
    [[nodiscard]] double nextRunTime() const;

    /// When a running node will stop, if no event comes first.
    [[nodiscard]] double expectedEnd() const;

    /// Of an active node: how many cycles are complete, and the seconds since then.
    [[nodiscard]] double completedCycles() const { return completedCycles_; }
    [[nodiscard]] double timeInCycle() const;
    [[nodiscard]] double fractionOfCycle() const { return timeInCycle() / cycleLength_; }

protected:
    /// A tick is a step in which nothing but the time has changed.
    enum class Moment : std::uint8_t { Start, Tick, WithinCycle, NewCycle, End, Stop };

    void start() override;
    void receive(FieldIndex field, FieldValue value) override;
    void update() override;
    void observersChanged() override;

    /// In seconds; may be `never`. A node whose cycle is not above 0 cannot run.
    [[nodiscard]] virtual double cycleLength() const = 0;

    /// The input, besides startTime, that an active node ignores.
    [[nodiscard]] virtual FieldIndex rateField() const = 0;

    /// Whether its cycle began at the load and runs on through a pause, as a broadcast does.
    [[nodiscard]] virtual bool isLive() const { return false; }

    /// Sends the outputs of a running node.
    virtual void report(Moment moment);
    [[nodiscard]] virtual bool reportsEveryStep() const;

    /// To be called when an event has changed `cycleLength()`.
    void cycleLengthChanged();

    /// Has the rest of the run go so many times as fast, from where it is now.
    void hasten(double factor);

    /// Has as much of the cycle lie ahead as lies behind now.
    void turnRound();

private:
    [[nodiscard]] bool canRun() const;
    [[nodiscard]] bool isDueToStart() const;
    [[nodiscard]] double firstCycleStart() const;
    [[nodiscard]] double cycleEnd() const;
    [[nodiscard]] double runningTime() const;
    [[nodiscard]] double nextChangeTime() const;

    void accept(FieldIndex field, FieldValue value);
    void activate();
    void advance();
    void deactivate();
    void pauseOrResume();
    void echoPauseInputs();

    Field<bool> enabled_ = field<bool>("enabled");
    std::optional<FieldIndex> loop_ = type().find("loop");
    Field<double> startTime_ = field<double>("startTime");
    Field<double> stopTime_ = field<double>("stopTime");
    Field<double> pauseTime_ = field<double>("pauseTime");
    Field<double> resumeTime_ = field<double>("resumeTime");
    Field<bool> isActive_ = field<bool>("isActive");
    Field<bool> isPaused_ = field<bool>("isPaused");
    Field<double> elapsedTime_ = field<double>("elapsedTime");

    bool isRunning_ = false;
    bool hasEverStarted_ = false;
    bool hasRunOut_ = false;
    double origin_ = 0;   ///< When the first cycle began, moved on by each pause.
    double joinedAt_ = 0; ///< The running time at activation: more than 0 after a late start.
    double cycleLength_ = 1;
    double completedCycles_ = 0;
    double lastUpdate_ = 0;
    double timeInLastCycle_ = 0;
    double quietUntil_ = -never; ///< Until then, or the next input, it just runs on.
    std::optional<double> pausedAt_;

    // As they were sent. The fields themselves echo the time of the pause or the resumption.
    double requestedPause_ = 0;
    double requestedResume_ = 0;
    std::vector<Field<double>> unechoed_;

    /// Inputs that an active node ignores, kept in case it stops in the same timestamp.
    std::vector<std::pair<FieldIndex, FieldValue>> held_;
};

} // namespace scenesound::core
