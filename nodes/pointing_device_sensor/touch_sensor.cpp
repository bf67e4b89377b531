#include "nodes/pointing_device_sensor/touch_sensor.h"

namespace scenesound::core {

void TouchSensor::press()
{
    events().runCascade([this] { setOver(true); });
    events().runCascade([this] { setPressed(true); });
}

void TouchSensor::release()
{
    events().runCascade([this] { setPressed(false); });
    events().runCascade([this] { setOver(false); });
}

void TouchSensor::receive(FieldIndex field, FieldValue value)
{
    Node::receive(field, std::move(value));

    // A sensor that is switched off in the middle of a click lets go, and gives no touchTime.
    if (field == enabled_ && !isEnabled() && get(isActive_) && !hasFired(isActive_)) {
        emit(isActive_, false);
    }
}

void TouchSensor::setOver(bool isOver)
{
    if (isOver != get(isOver_) && (isEnabled() || !isOver)) {
        emit(isOver_, isOver);
    }
    if (isOver && isEnabled()) {
        emit(hitPoint_, {0, 0, 0});
        emit(hitNormal_, {0, 0, 1});
        emit(hitTexCoord_, {0.5, 0.5});
    }
}

void TouchSensor::setPressed(bool isPressed)
{
    if (isPressed == get(isActive_) || (isPressed && !(isEnabled() && get(isOver_)))) {
        return;
    }
    wasPressed_ = true;
    emit(isActive_, isPressed);
    if (!isPressed && isEnabled() && get(isOver_)) {
        emit(touchTime_, events().now());
    }
}

} // namespace scenesound::core
