#include "nodes/pointing_device_sensor/drag_sensors.h"

#include <utility>

namespace scenesound::core {

namespace {

Sightline turnedBack(const Sightline& sightline, const Rotation& rotation)
{
    return {rotation.conjugate() * sightline.origin(),
            rotation.conjugate() * sightline.direction()};
}

/// With the plane through `point` that is at right angles to one of the axes.
std::optional<Vector3> meetPlane(const Sightline& sightline, const Vector3& point, int axis)
{
    const double distance = (point - sightline.origin())[axis] / sightline.direction()[axis];
    return distance >= 0 && std::isfinite(distance) ? std::optional(sightline.pointAt(distance))
                                                    : std::nullopt;
}

/// How far along the line the ball round the origin is met. A line that misses it gives its
/// nearest point. `direction` may have any length.
double meetBall(const Vector3& origin, const Vector3& direction, double radius, bool isNearSide)
{
    const double nearest = -origin.dot(direction) / direction.squaredNorm();
    const double room = radius * radius - (origin + nearest * direction).squaredNorm();
    const double halfChord = std::sqrt(std::max(room, 0.0) / direction.squaredNorm());
    return isNearSide ? nearest - halfChord : nearest + halfChord;
}

Vector3 withoutY(const Vector3& vector)
{
    return {vector.x(), 0, vector.z()};
}

/// A range that runs backwards is none.
double keptWithin(double value, double least, double most)
{
    return least <= most ? std::clamp(value, least, most) : value;
}

} // namespace

Rotation DragSensor::axisRotation() const
{
    return toRotation(get<Tuple>("axisRotation"));
}

void DragSensor::track(const Vector3& point, FieldValue nextOffset)
{
    emit(trackPoint_, toTuple(point));
    nextOffset_ = std::move(nextOffset);
}

void DragSensor::released()
{
    if (nextOffset_ && get(autoOffset_)) {
        emitValue(type().find("offset").value(), *nextOffset_);
    }
    nextOffset_.reset();
}

void PlaneSensor::grabbed(const Sightline& sightline, const Vector3& point)
{
    start_ = axisRotation().conjugate() * point;
    startOffset_ = axisRotation().conjugate() * toVector(get(offset_));
    dragged(sightline);
}

void PlaneSensor::dragged(const Sightline& sightline)
{
    const Rotation rotation = axisRotation();
    const std::optional<Vector3> point = pointUnder(turnedBack(sightline, rotation));
    if (!point) {
        return;
    }

    const Tuple least = get(minPosition_);
    const Tuple most = get(maxPosition_);
    const Vector3 free = *point - start_ + startOffset_;
    const Vector3 kept(keptWithin(free.x(), least[0], most[0]),
                       keptWithin(free.y(), least[1], most[1]), startOffset_.z());
    const Tuple translation = toTuple(Vector3(rotation * kept));
    track(rotation * *point, translation);
    emit(translation_, translation);
}

std::optional<Vector3> PlaneSensor::pointUnder(const Sightline& sightline) const
{
    const bool holdsX = get(minPosition_)[0] == get(maxPosition_)[0];
    const bool holdsY = get(minPosition_)[1] == get(maxPosition_)[1];
    constexpr double grazing = 0.2;
    if (holdsX == holdsY || std::abs(sightline.direction().z()) > grazing) {
        return meetPlane(sightline, start_, 2);
    }

    // A slider that is seen from the edge of its plane follows the pointer along its own line.
    const Vector3 line = holdsX ? Vector3::UnitY() : Vector3::UnitX();
    const Vector3 across = sightline.direction().cross(line.cross(sightline.direction()));
    const double distance = (sightline.origin() - start_).dot(across) / line.dot(across);
    return std::isfinite(distance) ? std::optional<Vector3>(start_ + distance * line)
                                   : std::nullopt;
}

void CylinderSensor::grabbed(const Sightline& sightline, const Vector3& point)
{
    const Vector3 direction = axisRotation().conjugate() * sightline.direction();
    start_ = axisRotation().conjugate() * point;
    last_ = start_;
    angle_ = get(offset_);
    isDisk_ = std::acos(std::min(std::abs(direction.y()), 1.0)) < get<double>("diskAngle");
    isNearSide_ = withoutY(start_).dot(direction) <= 0;
    dragged(sightline);
}

void CylinderSensor::dragged(const Sightline& sightline)
{
    const Rotation rotation = axisRotation();
    const Sightline local = turnedBack(sightline, rotation);
    const std::optional<Vector3> point =
        isDisk_ ? meetPlane(local, start_, 1)
                : local.pointAt(meetBall(withoutY(local.origin()), withoutY(local.direction()),
                                         withoutY(start_).norm(), isNearSide_));
    if (!point || !point->allFinite()) {
        return;
    }

    const Vector3 from = withoutY(std::exchange(last_, *point));
    angle_ += std::atan2(from.cross(withoutY(*point)).y(), from.dot(*point));
    const double angle = keptWithin(angle_, get(minAngle_), get(maxAngle_));
    const Vector3 axis = rotation * Vector3::UnitY();
    track(rotation * *point, angle);
    emit(rotation_, {axis.x(), axis.y(), axis.z(), angle});
}

void SphereSensor::grabbed(const Sightline& sightline, const Vector3& point)
{
    start_ = point;
    startOffset_ = toRotation(get(offset_));
    isNearSide_ = point.dot(sightline.direction()) <= 0;
    dragged(sightline);
}

void SphereSensor::dragged(const Sightline& sightline)
{
    const Vector3 point = sightline.pointAt(
        meetBall(sightline.origin(), sightline.direction(), start_.norm(), isNearSide_));
    const Vector3 axis = start_.cross(point);
    const Rotation turn =
        toRotation({axis.x(), axis.y(), axis.z(), std::atan2(axis.norm(), start_.dot(point))});
    const Tuple rotation = toTuple(Rotation(turn * startOffset_));
    track(point.normalized() * start_.norm(), rotation);
    emit(rotation_, rotation);
}

} // namespace scenesound::core
