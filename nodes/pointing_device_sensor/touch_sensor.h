#pragma once

#include "nodes/pointing_device_sensor/pointing_sensor.h"

namespace scenesound::core {

/// X3D 20.4.4.
class TouchSensor : public PointingSensor {
public:
    using PointingSensor::PointingSensor;

    [[nodiscard]] bool wasPressed() const { return wasPressed_; }

    // For a host without a pointer. Each change is a cascade of its own.

    /// The pointer comes to the sensor's origin and presses.
    void press();

    /// The pointer lets go and leaves.
    void release();

protected:
    void pointedAt(const SurfacePoint& point) override;
    void grabbed(const Sightline& sightline, const Vector3& point) override;
    void released() override;

private:
    Field<Tuple> hitPoint_ = field<Tuple>("hitPoint_changed");
    Field<Tuple> hitNormal_ = field<Tuple>("hitNormal_changed");
    Field<Tuple> hitTexCoord_ = field<Tuple>("hitTexCoord_changed");
    Field<double> touchTime_ = field<double>("touchTime");
    bool wasPressed_ = false;
};

} // namespace scenesound::core
