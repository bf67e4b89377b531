#pragma once

#include "nodes/geometry.h"

namespace scenesound::core {

/// Makes steady motion of positions that a program sets at moments of its own, for a clock that
/// steps at others. Taken as they come, they would be a stair of jumps without any Doppler shift.
///
/// It heads for the last position at a speed that takes it there in two of the usual intervals. So
/// it trails an evenly moving target by that long, at just the target's velocity.
class Glide {
public:
    explicit Glide(const Vector3& position = Vector3::Zero()) : from_(position), target_(position)
    {
    }

    [[nodiscard]] const Vector3& target() const { return target_; }

    /// The first move after a rest, and one that is far faster than the last, are jumps.
    void moveTo(const Vector3& position, double time);
    void jumpTo(const Vector3& position);

    [[nodiscard]] Vector3 at(double time) const;

private:
    Vector3 from_;
    Vector3 target_;
    double startTime_ = 0;
    double duration_ = 0;

    // Of the target.
    double movedAt_ = -1e9;
    double usualInterval_ = 0;
    Vector3 velocity_ = Vector3::Zero();
};

} // namespace scenesound::core
