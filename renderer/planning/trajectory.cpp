#include "renderer/planning/trajectory.h"

#include <algorithm>
#include <functional>

namespace scenesound::core {
namespace {

/// In seconds.
constexpr double longestExtrapolation = 0.2;

/// In metres a second: what rounding makes of one velocity.
constexpr double sameVelocity = 1e-8;

} // namespace

Trajectory::Trajectory(double earlierTime, double time, const Vector3& position,
                       const Vector3& velocity)
    : positions_(earlierTime, position - (time - earlierTime) * velocity)
{
    add(earlierTime, time, position);
}

void Trajectory::translate(const Vector3& offset)
{
    positions_.changeAll([&offset](Vector3& position) { position += offset; });
}

void Trajectory::add(double heldUntil, double time, const Vector3& position)
{
    const bool hasMoved = position != positions_.newest().value;
    if (!hasMoved && !isMoving_) {
        return;
    }
    isMoving_ = hasMoved;

    // Paths that start together would all outgrow their memory in one step, and make that a long
    // one.
    if (positions_.size() == 1) {
        constexpr std::size_t leastKeys = 16;
        positions_.reserve(leastKeys + std::hash<double>()(position.sum()) % leastKeys);
    }

    bool isSteady = false;
    if (const double interval = time - heldUntil; interval > 0) {
        const Vector3 velocity = (position - positions_.newest().value) * (1 / interval);
        topSquaredSpeed_ = std::max(topSquaredSpeed_, velocity.squaredNorm());

        isSteady = heldUntil == positions_.newest().time &&
                   (velocity - steadyVelocity_).squaredNorm() < sameVelocity * sameVelocity;
        steadyVelocity_ = isSteady ? steadyVelocity_ : velocity;
    }
    steadySteps_ = isSteady ? steadySteps_ + 1 : 0;
    positions_.add(heldUntil, time, position);

    // A straight stretch needs only its first and its last step, which shape the bends next to it.
    if (steadySteps_ >= 3) {
        positions_.erase(positions_.size() - 3);
    }
}

Trajectory::Point Trajectory::at(double time) const
{
    if (positions_.size() == 1) {
        return {positions_[0].value, Vector3::Zero()};
    }

    const std::size_t index = std::min(positions_.indexAt(time), positions_.size() - 2);
    const auto& from = positions_[index];
    const auto& to = positions_[index + 1];
    const Vector3 velocity = meanVelocity(index);

    if (time < from.time || time >= to.time) {
        const auto& end = time < from.time ? from : to;
        const double beyond =
            std::clamp(time - end.time, -longestExtrapolation, longestExtrapolation);
        const bool hasHalted = std::abs(beyond) == longestExtrapolation;
        return {end.value + beyond * velocity, hasHalted ? Vector3::Zero() : velocity};
    }

    const double since = time - from.time;
    const double until = time - to.time;
    Vector3 bend = Vector3::Zero();
    if (index > 0) {
        bend = (velocity - meanVelocity(index - 1)) * (1 / (to.time - positions_[index - 1].time));
    }
    return {from.value + since * (velocity + until * bend), velocity + (since + until) * bend};
}

Vector3 Trajectory::meanVelocity(std::size_t index) const
{
    const auto& from = positions_[index];
    const auto& to = positions_[index + 1];
    return (to.value - from.value) * (1 / (to.time - from.time));
}

} // namespace scenesound::core
