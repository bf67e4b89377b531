#pragma once

#include "nodes/geometry.h"
#include "scenegraph/event_loop.h"
#include "scenegraph/prefetch.h"

#include <algorithm>
#include <optional>

namespace scenesound::core {

/// Follows a point from step to step, and tells its motion from its jumps.
///
/// From one step alone, a jump looks like the start of fast motion. So the verdict comes a step
/// late: a jump is a step far faster than the steps on both sides of it. That finds every kind
/// alike, be it a bound Viewpoint, an interpolator wrapping round or a position sent by the host.
/// A cut between two close keys can take several steps, so a violent change of velocity counts as
/// jumps until it has lasted for a while.
class Motion {
public:
    struct Jump {
        Vector3 leap; ///< From where the point would have been.
        Vector3 velocityAfter;
    };

    /// The velocity is averaged over `smoothingSteps`.
    Motion(const Vector3& position, std::size_t smoothingSteps);

    /// With an `interval` of 0 seconds, the position just takes the place of the last one.
    void step(const Vector3& position, double interval);

    [[nodiscard]] const Vector3& position() const { return position_; }

    /// In metres a second. Of n steps, the newest weighs (n + 1) / 2n, and the one that is i steps
    /// older (n - i) / n^2. Jumps do not count.
    [[nodiscard]] Vector3 velocity() const;

    /// Where the point was a step ago, and the jump that had taken it there, if any.
    [[nodiscard]] const Vector3& previousPosition() const { return previousPosition_; }
    [[nodiscard]] const std::optional<Jump>& previousJump() const { return previousJump_; }

    /// Whether further steps in the same place would change nothing.
    [[nodiscard]] bool isAtRest() const { return stepsAtRest_ > velocities_.size() + 1; }

    void prefetchHistory() const noexcept
    {
        prefetch(velocities_.data(), std::min<std::size_t>(velocities_.size(), 4));
    }

private:
    [[nodiscard]] bool isJump(const Vector3& before, const Vector3& during,
                              const Vector3& after) const;

    Vector3 position_;
    Vector3 previousPosition_;
    std::vector<Vector3> velocities_; ///< A ring.
    std::size_t newest_ = 0;
    std::optional<Vector3> doubtfulVelocity_; ///< Of the newest step, which awaits its verdict.
    std::size_t stepsAtRest_;
    double lastInterval_ = 0;
    double timeInViolence_ = never; ///< A point may be at any speed when it is first seen.
    std::optional<Jump> previousJump_;
};

} // namespace scenesound::core
