#pragma once

#include "nodes/geometry.h"

#include <numbers>

namespace scenesound::core {

inline constexpr double radiansPerDegree = std::numbers::pi / 180;

/// In degrees, and applied in this order: yaw to the left, pitch upwards, and roll that lowers the
/// right ear.
struct HeadAngles {
    double yaw = 0;
    double pitch = 0;
    double roll = 0;

    static HeadAngles of(const Rotation& orientation);

    [[nodiscard]] Rotation orientation() const noexcept;
};

/// A head in the coordinates of its body.
struct HeadPose {
    /// In metres. A tracker that tells of more is faulty.
    static constexpr double farthest = 1e6;

    Rotation orientation = Rotation::Identity();
    Vector3 position = Vector3::Zero();

    /// The same pose, for a head that was at rest and faced straight ahead at `centre`.
    ///
    /// The centre's yaw is taken for how the tracker's room is turned, and its pitch and roll for
    /// how the sensor sits on the head. So a later turn is still about the true vertical.
    [[nodiscard]] HeadPose relativeTo(const HeadPose& centre) const noexcept;
};

} // namespace scenesound::core
