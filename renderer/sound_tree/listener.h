#pragma once

#include "nodes/navigation/viewpoint.h"
#include "renderer/sound_tree/motion.h"

#include <unordered_map>

namespace scenesound::core {

/// The viewer as one who hears: the bound Viewpoint under its transforms, plus the host's
/// navigation (X3D 23.3.1). That is its body, on which a tracked head may move.
class Listener {
public:
    explicit Listener(std::size_t velocitySteps) : velocitySteps_(velocitySteps) {}

    [[nodiscard]] const Motion& motion() const { return *motion_; }
    [[nodiscard]] const Vector3& position() const { return motion_->position(); }

    /// From the listener's coordinates to the world's, without any scale.
    [[nodiscard]] const Affine& pose() const { return pose_; }

    /// The same without the head's own move.
    [[nodiscard]] const Affine& bodyPose() const { return bodyPose_; }

    /// To the world's coordinates, from those that the bound Viewpoint stands in and from its own.
    [[nodiscard]] const Affine& viewpointPlacement() const { return viewpointPlacement_; }
    [[nodiscard]] const Affine& viewpointPose() const { return viewpointPose_; }

    /// Where the host has taken the viewer, in the coordinates of the bound Viewpoint's own pose.
    /// Binding another Viewpoint resets it, as `jump` and `retainUserOffsets` say.
    void setNavigationOffset(const Affine& offset) { offset_ = offset; }

    /// Holds the listener at a pose in world space, whichever Viewpoint is bound.
    void setFixedPose(const std::optional<Affine>& pose) { fixedPose_ = pose; }

    /// In the coordinates of the body.
    void setHead(const Affine& head) { head_ = head; }

    /// Takes a step of `interval` seconds. `bound` may be null; `placement` leads from the
    /// coordinates that it stands in to the world's. Returns whether the pose has changed.
    bool evaluate(const Viewpoint* bound, const Affine& placement, double interval);

private:
    /// A pose that is not finite leaves it where it is.
    void placeBody(Affine pose);

    void rebind(const Viewpoint* bound, const Affine& viewpointPose);

    std::size_t velocitySteps_;
    std::optional<Motion> motion_;
    Affine pose_ = Affine::Identity();
    Affine bodyPose_ = Affine::Identity();
    Affine scaledBodyPose_ = Affine::Identity(); ///< As it was last given.
    std::optional<Affine> head_;
    Affine viewpointPlacement_ = Affine::Identity();
    Affine viewpointPose_ = Affine::Identity();
    Affine offset_ = Affine::Identity();
    std::optional<Affine> fixedPose_;
    const Viewpoint* bound_ = nullptr;
    std::unordered_map<const Viewpoint*, Affine> retainedOffsets_;
};

} // namespace scenesound::core
