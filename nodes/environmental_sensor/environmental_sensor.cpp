#include "nodes/environmental_sensor/environmental_sensor.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {

void EnvironmentalSensor::start()
{
    events().setTicking(*this, true);
}

void EnvironmentalSensor::receive(FieldIndex field, FieldValue value)
{
    Node::receive(field, std::move(value));
    hasNewFields_ = true;

    // So that what it starts has the time of the event that has switched it on.
    if (field == enabled_) {
        events().requestUpdate(*this);
    }
}

void EnvironmentalSensor::update()
{
    const std::optional<Viewer>& viewer = scene().viewer();
    if (!viewer || hasFired(isActive_) || (!get(enabled_) && !get(isActive_))) {
        return;
    }
    const bool hasMoved = places_.refresh(*viewer);
    const bool hasOtherChanges = noticeChanges();
    if (!std::exchange(hasNewFields_, false) && !hasMoved && !hasOtherChanges) {
        return;
    }

    const std::vector<Affine>& placements = places_.placements();
    const auto sensing = std::ranges::find_if(placements, [&](const Affine& placement) {
        return get(enabled_) && senses(placement, *viewer);
    });
    const bool isActive = sensing != placements.end();
    const bool changes = isActive != get(isActive_);

    if (changes) {
        emit(isActive_, isActive);
        emit(isActive ? enterTime_ : exitTime_, events().now());
    }
    if (isActive) {
        track(*sensing, *viewer, changes);
    }
}

} // namespace scenesound::core
