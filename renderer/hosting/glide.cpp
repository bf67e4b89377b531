#include "renderer/hosting/glide.h"

#include <algorithm>

namespace scenesound::core {

namespace {

// In seconds. Positions that follow each other faster are one, and after a longer gap it has
// rested.
constexpr double shortestMoveInterval = 0.001;
constexpr double longestMoveInterval = 0.25;

/// In metres a second, from one move to the next.
constexpr double leapingChange = 100;

} // namespace

void Glide::moveTo(const Vector3& position, double time)
{
    // Several calls within one of the host's frames are one move.
    const double interval = time - movedAt_;
    if (interval < std::max(shortestMoveInterval, usualInterval_ / 2)) {
        const bool leaps =
            (position - target_).norm() > (leapingChange + 2 * velocity_.norm()) * usualInterval_;
        from_ = at(time);
        target_ = position;
        duration_ = leaps ? 0 : std::max(startTime_ + duration_ - time, 0.0);
        startTime_ = time;
        return;
    }

    const bool hasRested = interval > longestMoveInterval;
    if (hasRested) {
        usualInterval_ = 0;
    } else {
        usualInterval_ += (interval - usualInterval_) * (usualInterval_ == 0 ? 1 : 0.1);
    }

    // A call that comes early after a late one has not moved faster for that.
    const Vector3 velocity =
        hasRested ? Vector3::Zero()
                  : Vector3((position - target_) / std::max(interval, usualInterval_));
    const bool leaps = (velocity - velocity_).norm() > leapingChange + velocity_.norm();

    from_ = at(time);
    target_ = position;
    velocity_ = velocity;
    movedAt_ = time;
    startTime_ = time;
    duration_ = leaps ? 0 : 2 * usualInterval_;
}

void Glide::jumpTo(const Vector3& position)
{
    target_ = position;
    duration_ = 0;
}

Vector3 Glide::at(double time) const
{
    if (time >= startTime_ + duration_ || duration_ == 0) {
        return target_;
    }
    return from_ + (target_ - from_) * (std::max(time - startTime_, 0.0) / duration_);
}

} // namespace scenesound::core
