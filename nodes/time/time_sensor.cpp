#include "nodes/time/time_sensor.h"

namespace scenesound::core {

void TimeSensor::start()
{
    if (cycleLength() <= 0) {
        warn("TimeSensor's cycleInterval must be above 0; it cannot run");
    }
    TimeDependentNode::start();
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
    emit(fractionChanged_, moment == Moment::End || isBetweenCycles ? 1 : fractionOfCycle());

    emit(time_, now);
    TimeDependentNode::report(moment);
}

} // namespace scenesound::core
