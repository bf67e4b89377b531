#pragma once

#include "renderer/tracking/head_tracker.h"

namespace scenesound::core {

/// Gives the scene the head's pose, step by step. A live tracker's positions come in jerks, which
/// would be heard as a warble in the Doppler shift, so they are smoothed. Scene thread.
class HeadFollower {
public:
    explicit HeadFollower(std::shared_ptr<const HeadTracker> tracker) : tracker_(std::move(tracker))
    {
    }

    /// To this many seconds after the load.
    Affine advanceTo(double time);

private:
    void smooth(const Vector3& target, double interval);

    std::shared_ptr<const HeadTracker> tracker_;
    double time_ = 0;

    // After the first of two low-passes, and after both.
    Vector3 halfway_ = Vector3::Zero();
    Vector3 position_ = Vector3::Zero();
};

} // namespace scenesound::core
