#include "renderer/sound_tree/motion.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// In metres a second. A lesser change of velocity would shift the pitch by under 10 cents.
constexpr double suddenChange = 2;

/// In metres a second within one step, and the seconds for which that must last to be motion.
constexpr double violentChange = 100;
constexpr double longestCut = 0.03;

bool isViolent(const Vector3& from, const Vector3& to)
{
    return (to - from).squaredNorm() > violentChange * violentChange;
}

} // namespace

Motion::Motion(const Vector3& position, std::size_t smoothingSteps)
    : velocities_(std::max<std::size_t>(smoothingSteps, 1), Vector3::Zero()),
      stepsAtRest_(velocities_.size() + 1) // One step must show that it really is at rest.
{
    position_ = position;
    previousPosition_ = position;
}

void Motion::step(const Vector3& position, double interval)
{
    stepsAtRest_ = position == position_ ? stepsAtRest_ + 1 : 0;
    if (interval <= 0) {
        position_ = position;
        return;
    }

    const Vector3 velocity = (position - position_) / interval;
    previousPosition_ = position_;
    position_ = position;

    // While a step is in doubt, the velocity before it stands in for it.
    Vector3& last = velocities_[newest_];
    previousJump_.reset();
    if (doubtfulVelocity_ && isJump(last, *doubtfulVelocity_, velocity)) {
        previousJump_ = {(*doubtfulVelocity_ - last) * lastInterval_,
                         isViolent(last, velocity) ? last : velocity};
    } else if (doubtfulVelocity_) {
        last = *doubtfulVelocity_;
    }
    timeInViolence_ = isViolent(last, velocity) ? timeInViolence_ + interval : 0;
    lastInterval_ = interval;

    const bool isDoubtful = (velocity - last).squaredNorm() > suddenChange * suddenChange;
    doubtfulVelocity_ = isDoubtful ? std::optional(velocity) : std::nullopt;
    newest_ = newest_ + 1 < velocities_.size() ? newest_ + 1 : 0;
    velocities_[newest_] = isDoubtful ? last : velocity;
}

bool Motion::isJump(const Vector3& before, const Vector3& during, const Vector3& after) const
{
    if (isViolent(during, after) || (isViolent(before, during) && timeInViolence_ < longestCut)) {
        return true;
    }
    return (during - (before + after) / 2).norm() >
           suddenChange + std::max(before.norm(), after.norm());
}

Vector3 Motion::velocity() const
{
    const std::size_t count = velocities_.size();
    const auto steps = static_cast<double>(count);

    Vector3 sum = (steps + 1) / (2 * steps) * velocities_[newest_];
    for (std::size_t age = 1; age < count; ++age) {
        sum += static_cast<double>(count - age) / (steps * steps) *
               velocities_[(newest_ + count - age) % count];
    }
    return sum;
}

} // namespace scenesound::core
