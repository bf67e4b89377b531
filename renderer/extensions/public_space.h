#pragma once

#include "nodes/geometry.h"

#include <scenesound/space.h>

namespace scenesound::core {

// Between the geometry of the public headers and Eigen's.

inline Vec3 toPublic(const Vector3& vector)
{
    return {vector.x(), vector.y(), vector.z()};
}

inline Vector3 fromPublic(const Vec3& vector)
{
    return {vector.x, vector.y, vector.z};
}

Matrix4 toMatrix4(const Affine& transform);

/// Of a transform without scale.
Pose toPose(const Affine& pose);

/// Throws an ArgumentError if it is not finite, or if its directions give no orientation.
Affine fromPose(const Pose& pose);

} // namespace scenesound::core
