#include "nodes/pointing_device_sensor/pointing_sensor.h"

namespace scenesound::core {

void PointingSensor::pointAt(const SurfacePoint& point)
{
    if (!isEnabled()) {
        return;
    }
    if (!isOver()) {
        emit(isOver_, true);
    }
    pointedAt(point);
}

void PointingSensor::pointAway()
{
    if (isOver()) {
        emit(isOver_, false);
    }
}

void PointingSensor::grab(const Sightline& sightline, const Vector3& point)
{
    if (isEnabled() && isOver() && !get(isActive_)) {
        emit(isActive_, true);
        grabbed(sightline, point);
    }
}

void PointingSensor::drag(const Sightline& sightline)
{
    if (isEnabled() && get(isActive_)) {
        dragged(sightline);
    }
}

void PointingSensor::letGo()
{
    if (!get(isActive_)) {
        return;
    }
    emit(isActive_, false);
    if (isEnabled()) {
        released();
    }
}

void PointingSensor::receive(FieldIndex field, FieldValue value)
{
    Node::receive(field, std::move(value));

    // A sensor that is switched off in the middle of a click lets go, and sends nothing else.
    if (field == enabled_ && !isEnabled() && get(isActive_) && !hasFired(isActive_)) {
        emit(isActive_, false);
    }
}

} // namespace scenesound::core
