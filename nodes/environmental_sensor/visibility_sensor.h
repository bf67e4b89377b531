#pragma once

#include "nodes/environmental_sensor/environmental_sensor.h"

namespace scenesound::core {

/// X3D 22.4.3. A box is visible unless it lies wholly beyond one side of the view, or beyond
/// NavigationInfo's visibilityLimit. Nothing hides it: the standard lets a player err that way.
class VisibilitySensor : public EnvironmentalSensor {
public:
    using EnvironmentalSensor::EnvironmentalSensor;

protected:
    [[nodiscard]] bool senses(const Affine& placement, const Viewer& viewer) const override;
    bool noticeChanges() override;

private:
    double fieldOfView_ = 0;
    double visibilityLimit_ = 0;
};

} // namespace scenesound::core
