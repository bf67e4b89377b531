#pragma once

#include "scenegraph/field_value.h"

#include <Eigen/Geometry>

namespace scenesound::core {

// Space is right-handed and in metres. An unturned viewer faces -Z, with +X right and +Y up.

using Vector3 = Eigen::Vector3d;
using Matrix3 = Eigen::Matrix3d;
using Rotation = Eigen::Quaterniond;
using Affine = Eigen::AffineCompact3d;
using Box3 = Eigen::AlignedBox3d;

inline Vector3 toVector(const Tuple& tuple)
{
    return {tuple[0], tuple[1], tuple[2]};
}

inline Tuple toTuple(const Vector3& vector)
{
    return {vector.x(), vector.y(), vector.z(), 0};
}

/// From an SFRotation's axis and angle. An axis of length 0 turns nothing.
Rotation toRotation(const Tuple& axisAndAngle);
Tuple toTuple(const Rotation& rotation);

/// Element `index` of a flat array with `width` numbers an element.
Tuple elementOf(std::span<const float> values, std::size_t index, std::size_t width);

/// The rotation that comes closest to a frame that may be scaled or sheared: it keeps the
/// direction of the Z axis, and as much as it can of the Y axis.
Matrix3 withoutScale(const Matrix3& frame);

} // namespace scenesound::core
