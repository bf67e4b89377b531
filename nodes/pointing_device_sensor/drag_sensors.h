#pragma once

#include "nodes/pointing_device_sensor/pointing_sensor.h"

namespace scenesound::core {

/// The standard's X3DDragSensorNode: it follows the pointer over a surface that is not shown, and
/// that passes through the point that was grabbed (X3D 20.2.2).
class DragSensor : public PointingSensor {
public:
    using PointingSensor::PointingSensor;

protected:
    /// From the coordinates that the surface is described in to the node's.
    [[nodiscard]] Rotation axisRotation() const;

    /// Sends the point, and notes what `offset` is to become if the drag ends there.
    void track(const Vector3& point, FieldValue nextOffset);

    void released() override;

private:
    Field<bool> autoOffset_ = field<bool>("autoOffset");
    Field<Tuple> trackPoint_ = field<Tuple>("trackPoint_changed");
    std::optional<FieldValue> nextOffset_;
};

/// X3D 20.4.2.
class PlaneSensor : public DragSensor {
public:
    using DragSensor::DragSensor;

protected:
    void grabbed(const Sightline& sightline, const Vector3& point) override;
    void dragged(const Sightline& sightline) override;

private:
    /// In the coordinates of `axisRotation`. None if the pointer is beyond the horizon.
    [[nodiscard]] std::optional<Vector3> pointUnder(const Sightline& sightline) const;

    Field<Tuple> offset_ = field<Tuple>("offset");
    Field<Tuple> minPosition_ = field<Tuple>("minPosition");
    Field<Tuple> maxPosition_ = field<Tuple>("maxPosition");
    Field<Tuple> translation_ = field<Tuple>("translation_changed");
    Vector3 start_ = Vector3::Zero();
    Vector3 startOffset_ = Vector3::Zero();
};

/// X3D 20.4.1.
class CylinderSensor : public DragSensor {
public:
    using DragSensor::DragSensor;

protected:
    void grabbed(const Sightline& sightline, const Vector3& point) override;
    void dragged(const Sightline& sightline) override;

private:
    Field<double> offset_ = field<double>("offset");
    Field<double> minAngle_ = field<double>("minAngle");
    Field<double> maxAngle_ = field<double>("maxAngle");
    Field<Tuple> rotation_ = field<Tuple>("rotation_changed");
    Vector3 start_ = Vector3::Zero();
    Vector3 last_ = Vector3::Zero();
    double angle_ = 0; ///< With the offset, and counting on through whole turns.
    bool isDisk_ = false;
    bool isNearSide_ = true;
};

/// X3D 20.4.3.
class SphereSensor : public DragSensor {
public:
    using DragSensor::DragSensor;

protected:
    void grabbed(const Sightline& sightline, const Vector3& point) override;
    void dragged(const Sightline& sightline) override;

private:
    Field<Tuple> offset_ = field<Tuple>("offset");
    Field<Tuple> rotation_ = field<Tuple>("rotation_changed");
    Vector3 start_ = Vector3::Zero();
    Rotation startOffset_ = Rotation::Identity();
    bool isNearSide_ = true;
};

} // namespace scenesound::core
