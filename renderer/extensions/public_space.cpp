#include "renderer/extensions/public_space.h"

#include "scenegraph/diagnostics.h"

namespace scenesound::core {

Matrix4 toMatrix4(const Affine& transform)
{
    Matrix4 matrix;
    Eigen::Map<Eigen::Matrix4d>(matrix.elements.data()).topRows<3>() = transform.matrix();
    return matrix;
}

Pose toPose(const Affine& pose)
{
    return {toPublic(pose.translation()), toPublic(-pose.linear().col(2)),
            toPublic(pose.linear().col(1))};
}

Affine fromPose(const Pose& pose)
{
    const Vector3 back = -fromPublic(pose.forward).normalized();
    const Vector3 right = fromPublic(pose.up).normalized().cross(back);
    if (!fromPublic(pose.position).allFinite() || !right.allFinite()) {
        throw ArgumentError("a pose must be made of finite numbers");
    }
    if (right.norm() < 1e-9) {
        throw ArgumentError(
            "the directions forward and up must have a length, and not be parallel");
    }

    Affine result;
    result.linear().col(0) = right.normalized();
    result.linear().col(1) = back.cross(right.normalized());
    result.linear().col(2) = back;
    result.translation() = fromPublic(pose.position);
    return result;
}

} // namespace scenesound::core
