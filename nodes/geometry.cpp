#include "nodes/geometry.h"

namespace scenesound {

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

Tuple elementOf(const Floats& values, std::size_t index, std::size_t width)
{
    Tuple element{};
    for (std::size_t component = 0; component < width; ++component) {
        element.at(component) = values.at(index * width + component);
    }
    return element;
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

} // namespace scenesound
