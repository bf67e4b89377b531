#include "nodes/pointing_device_sensor/touch_sensor.h"

namespace scenesound::core {

void TouchSensor::press()
{
    events().runCascade([this] { pointAt({}); });
    events().runCascade([this] { grab({Vector3::UnitZ(), -Vector3::UnitZ()}, Vector3::Zero()); });
}

void TouchSensor::release()
{
    events().runCascade([this] { letGo(); });
    events().runCascade([this] { pointAway(); });
}

void TouchSensor::pointedAt(const SurfacePoint& point)
{
    emit(hitPoint_, toTuple(point.position));
    emit(hitNormal_, toTuple(point.normal));
    emit(hitTexCoord_, {point.textureCoordinates.x(), point.textureCoordinates.y()});
}

void TouchSensor::grabbed(const Sightline& /*sightline*/, const Vector3& /*point*/)
{
    wasPressed_ = true;
}

void TouchSensor::released()
{
    if (isOver()) {
        emit(touchTime_, events().now());
    }
}

} // namespace scenesound::core
