#include "renderer/tracking/head_pose.h"

namespace scenesound::core {

HeadAngles HeadAngles::of(const Rotation& orientation)
{
    const Matrix3 axes = orientation.toRotationMatrix();
    const Vector3 forward = -axes.col(2);
    const double level = std::hypot(forward.x(), forward.z());
    const double pitch = std::atan2(forward.y(), level) / radiansPerDegree;

    // Straight up or down, yaw and roll are one.
    if (level < 1e-6) {
        return {std::atan2(-axes(2, 0), axes(0, 0)) / radiansPerDegree, pitch, 0};
    }
    return {std::atan2(-forward.x(), -forward.z()) / radiansPerDegree, pitch,
            std::atan2(-axes(1, 0), axes(1, 1)) / radiansPerDegree};
}

Rotation HeadAngles::orientation() const noexcept
{
    return Eigen::AngleAxisd(yaw * radiansPerDegree, Vector3::UnitY()) *
           Eigen::AngleAxisd(pitch * radiansPerDegree, Vector3::UnitX()) *
           Eigen::AngleAxisd(roll * radiansPerDegree, -Vector3::UnitZ());
}

HeadPose HeadPose::relativeTo(const HeadPose& centre) const noexcept
{
    const Rotation aboutVertical(centre.orientation.w(), 0, centre.orientation.y(), 0);
    const Rotation room =
        aboutVertical.norm() > 1e-3 ? aboutVertical.normalized() : Rotation::Identity();
    return {room.conjugate() * orientation * centre.orientation.conjugate() * room,
            room.conjugate() * (position - centre.position)};
}

} // namespace scenesound::core
