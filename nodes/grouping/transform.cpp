#include "nodes/grouping/transform.h"

namespace scenesound {

/// T C R SR S -SR -C, in the standard's letters.
Affine Transform::transform(const LocalViewer& /*viewer*/) const
{
    Matrix3 linear = toRotation(get(rotation_)).toRotationMatrix();

    const Vector3 scale = toVector(get(scale_));
    if (scale != Vector3::Ones()) {
        const Matrix3 axes = toRotation(get(scaleOrientation_)).toRotationMatrix();
        linear *= axes * scale.asDiagonal() * axes.transpose();
    }

    const Vector3 center = center_ ? toVector(get(Field<Tuple>{*center_})) : Vector3::Zero();
    Affine result;
    result.linear() = linear;
    result.translation() = toVector(get(translation_)) + (center - linear * center);
    return result;
}

} // namespace scenesound
