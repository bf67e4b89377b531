#include "nodes/navigation/billboard.h"

namespace scenesound::core {

Affine Billboard::transform(const LocalViewer& viewer) const
{
    const Vector3 axis = toVector(get(axisOfRotation_)).normalized();
    Affine result = Affine::Identity();

    if (axis.isZero()) {
        Matrix3 facing = Matrix3::Zero();
        facing.col(1) = viewer.up;
        facing.col(2) = viewer.position;
        result.linear() = withoutScale(facing);
    } else {
        const Vector3 from = axis.cross(Vector3::UnitZ());
        const Vector3 to = axis.cross(viewer.position);
        const double angle = std::atan2(axis.dot(from.cross(to)), from.dot(to));
        result.linear() = Eigen::AngleAxisd(angle, axis).toRotationMatrix();
    }
    return result;
}

} // namespace scenesound::core
