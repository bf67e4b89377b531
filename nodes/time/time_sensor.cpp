#include "nodes/time/time_sensor.h"

namespace scenesound::core {

void TimeSensor::confineTicks(std::optional<std::vector<Port>> targets)
{
    tickTargets_ = std::move(targets);
    observersChanged();
}

void TimeSensor::start()
{
    if (cycleLength() <= 0) {
        warn("TimeSensor's cycleInterval must be above 0; it cannot run");
    }
    TimeDependentNode::start();
}

/// A tick takes in the end of a cycle that lies within the tolerance, and so bears on its
/// timestamp.
bool TimeSensor::reportsEveryStep() const
{
    return !tickTargets_ || !tickTargets_->empty() || isObserved(cycleTime_) ||
           isObserved(field<bool>("isActive"));
}

void TimeSensor::report(Moment moment)
{
    const double now = events().now();
    if (moment == Moment::Start || moment == Moment::NewCycle) {
        emit(cycleTime_, now);
    }

    // The instant between two cycles belongs to the earlier one: its fraction is 1, not 0.
    const bool isBetweenCycles =
        moment != Moment::Start && completedCycles() > 0 && timeInCycle() <= timeTolerance;
    const double fraction = moment == Moment::End || isBetweenCycles ? 1 : fractionOfCycle();
    if (moment == Moment::Tick && tickTargets_) {
        for (const Port target : *tickTargets_) {
            EventLoop::deliver(target, fraction);
        }
        return;
    }

    emit(fractionChanged_, fraction);
    emit(time_, now);
    TimeDependentNode::report(moment);
}

} // namespace scenesound::core
