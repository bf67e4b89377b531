#include "nodes/grouping/transform.h"

namespace scenesound::core {

Affine Transform::transform(const LocalViewer& /*viewer*/) const
{
    if (!untranslated_) {
        untranslated_ = withoutTranslation();
    }
    Affine result = *untranslated_;
    result.translation() += toVector(get(translation_));
    return result;
}

void Transform::receive(FieldIndex field, FieldValue value)
{
    if (field == translation_) {
        emit(translation_, std::get<Tuple>(value));
    } else {
        untranslated_.reset();
        Group::receive(field, std::move(value));
    }
}

/// C R SR S -SR -C, in the standard's letters.
Affine Transform::withoutTranslation() const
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
    result.translation() = center - linear * center;
    return result;
}

} // namespace scenesound::core
