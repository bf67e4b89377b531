#pragma once

#include "renderer/tracking/head_pose.h"

#include <scenesound/tracking.h>

namespace scenesound::core {

/// Takes poses from a tracker's axes and units to the scene's.
class AxisMap {
public:
    /// Throws an ArgumentError.
    explicit AxisMap(const TrackerSettings& settings);

    [[nodiscard]] HeadPose apply(const HeadPose& pose) const noexcept;

private:
    Matrix3 axes_;
    Vector3 positionFactors_;
    Vector3 angleSigns_ = Vector3::Ones(); ///< Of yaw, pitch and roll.
};

} // namespace scenesound::core
