#include "nodes/environmental_sensor/proximity_sensor.h"

namespace scenesound::core {

bool ProximitySensor::senses(const Affine& placement, const Viewer& viewer) const
{
    // The surface belongs to the box, whatever the rounding.
    constexpr double tolerance = 1e-9;
    const Vector3 offset = placement.inverse() * toVector(viewer.position) - center();
    return size().minCoeff() > 0 &&
           (offset.array().abs() <= size().array() / 2 * (1 + tolerance)).all();
}

void ProximitySensor::track(const Affine& placement, const Viewer& viewer, bool enters)
{
    const Affine pose = placement.inverse() * poseOf(viewer);
    const Tuple position = toTuple(Vector3(pose.translation()));
    const Tuple orientation = toTuple(Rotation(withoutScale(pose.linear())));

    if (enters || position != get(positionChanged_)) {
        emit(positionChanged_, position);
    }
    if (enters || orientation != get(orientationChanged_)) {
        emit(orientationChanged_, orientation);
    }
}

} // namespace scenesound::core
