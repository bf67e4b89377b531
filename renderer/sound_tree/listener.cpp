#include "renderer/sound_tree/listener.h"

namespace scenesound::core {

bool Listener::evaluate(const Viewpoint* bound, const Affine& placement, double interval)
{
    const Affine viewpointPose =
        bound != nullptr ? placement * bound->pose() : Affine(Eigen::Translation3d(0, 0, 10));
    if (bound != bound_ && motion_) {
        rebind(bound, viewpointPose);
    }
    bound_ = bound;
    viewpointPlacement_ = placement;
    viewpointPose_ = viewpointPose;

    placeBody(fixedPose_ ? *fixedPose_ : viewpointPose * offset_);
    const Affine pose = head_ ? bodyPose_ * *head_ : bodyPose_;

    const bool hasChanged = !motion_ || pose.matrix() != pose_.matrix();
    pose_ = pose;
    if (motion_) {
        motion_->step(pose.translation(), interval);
    } else {
        motion_.emplace(pose.translation(), velocitySteps_);
    }
    return hasChanged;
}

void Listener::placeBody(Affine pose)
{
    if (pose.matrix() == scaledBodyPose_.matrix()) {
        return;
    }
    scaledBodyPose_ = pose;
    pose.linear() = withoutScale(pose.linear());
    if (pose.matrix().allFinite()) {
        bodyPose_ = pose;
    }
}

void Listener::rebind(const Viewpoint* bound, const Affine& viewpointPose)
{
    if (bound_ != nullptr && bound_->retainsUserOffsets()) {
        retainedOffsets_.insert_or_assign(bound_, offset_);
    }

    if (bound != nullptr && !bound->jumps()) {
        offset_ = viewpointPose.inverse() * bodyPose_;
    } else if (const auto retained = retainedOffsets_.find(bound);
               retained != retainedOffsets_.end()) {
        offset_ = retained->second;
    } else {
        offset_ = Affine::Identity();
    }
}

} // namespace scenesound::core
