#pragma once

#include "nodes/environmental_sensor/environmental_sensor.h"

namespace scenesound::core {

/// X3D 22.4.1.
class ProximitySensor : public EnvironmentalSensor {
public:
    using EnvironmentalSensor::EnvironmentalSensor;

protected:
    [[nodiscard]] bool senses(const Affine& placement, const Viewer& viewer) const override;
    void track(const Affine& placement, const Viewer& viewer, bool enters) override;

private:
    Field<Tuple> positionChanged_ = field<Tuple>("position_changed");
    Field<Tuple> orientationChanged_ = field<Tuple>("orientation_changed");
};

} // namespace scenesound::core
