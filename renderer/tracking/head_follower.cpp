#include "renderer/tracking/head_follower.h"

namespace scenesound::core {

Affine HeadFollower::advanceTo(double time)
{
    const HeadPose pose = tracker_->poseAt(time);
    if (tracker_->isLive()) {
        smooth(pose.position, time - time_);
    } else {
        position_ = pose.position;
    }
    time_ = time;
    return Eigen::Translation3d(position_) * pose.orientation;
}

void HeadFollower::smooth(const Vector3& target, double interval)
{
    constexpr double timeConstant = 0.03;

    // In metres. More is a jump, as to the first pose; and at less the head has come to rest.
    constexpr double longestLag = 1;
    constexpr double shortestLag = 1e-6;

    const double share = 1 - std::exp(-interval / timeConstant);
    halfway_ += share * (target - halfway_);
    position_ += share * (halfway_ - position_);
    if (const double lag = (target - position_).norm(); lag > longestLag || lag < shortestLag) {
        halfway_ = position_ = target;
    }
}

} // namespace scenesound::core
