#include "nodes/geometry.h"

#include <stdexcept>

namespace scenesound::core {

Rotation toRotation(const Tuple& axisAndAngle)
{
    const Vector3 axis = toVector(axisAndAngle);
    if (axisAndAngle[3] == 0 || axis.squaredNorm() == 0) {
        return Rotation::Identity();
    }
    return Rotation(Eigen::AngleAxisd(axisAndAngle[3], axis.normalized()));
}

Tuple toTuple(const Rotation& rotation)
{
    const Eigen::AngleAxisd turn(rotation);
    return {turn.axis().x(), turn.axis().y(), turn.axis().z(), turn.angle()};
}

Tuple elementOf(std::span<const float> values, std::size_t index, std::size_t width)
{
    if ((index + 1) * width > values.size()) {
        throw std::out_of_range("there is no such element");
    }
    const auto part = [&](std::size_t component) {
        return component < width ? double{values[index * width + component]} : 0;
    };
    return {part(0), part(1), part(2), part(3)};
}

Matrix3 withoutScale(const Matrix3& frame)
{
    const Vector3 back = frame.col(2).normalized();
    const Vector3 right = frame.col(1).cross(back).normalized();
    if (!(right.squaredNorm() > 0.5)) {
        return Matrix3::Identity();
    }

    Matrix3 rotation;
    rotation.col(0) = right;
    rotation.col(1) = back.cross(right);
    rotation.col(2) = back;
    return rotation;
}

} // namespace scenesound::core
