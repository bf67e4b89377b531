#pragma once

#include "nodes/geometry.h"

#include <optional>

namespace scenesound {

/// Follows a point from step to step, and tells its motion from its jumps.
///
/// From one step alone, a jump looks like the start of fast motion. So the verdict comes a step
/// late: a jump is a step far faster than the steps on both sides of it. That finds every kind
/// alike, be it a bound Viewpoint, an interpolator wrapping round or a position sent by the host.
class Motion {
public:
    /// The velocity is averaged over `smoothingSteps`.
    Motion(const Vector3& position, std::size_t smoothingSteps);

    /// With an `interval` of 0 seconds, the position just takes the place of the last one.
    void step(const Vector3& position, double interval);

    [[nodiscard]] const Vector3& position() const { return position_; }

    /// In metres a second. Of n steps, the newest weighs (n + 1) / 2n, and the one that is i steps
    /// older (n - i) / n^2. Jumps do not count.
    [[nodiscard]] Vector3 velocity() const;

    /// Where the point was a step ago, and whether it had jumped there.
    [[nodiscard]] const Vector3& previousPosition() const { return previousPosition_; }
    [[nodiscard]] bool hadJumped() const { return hadJumped_; }

    /// Whether further steps in the same place would change nothing.
    [[nodiscard]] bool isAtRest() const { return stepsAtRest_ > velocities_.size() + 1; }

private:
    Vector3 position_;
    Vector3 previousPosition_;
    std::vector<Vector3> velocities_; ///< A ring.
    std::size_t newest_ = 0;
    std::optional<Vector3> doubtfulVelocity_; ///< Of the newest step, which awaits its verdict.
    std::size_t stepsAtRest_;
    bool hadJumped_ = false;
};

} // namespace scenesound
