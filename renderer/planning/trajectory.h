#pragma once

#include "nodes/geometry.h"
#include "renderer/planning/timeline.h"

namespace scenesound::core {

/// The recent path of a point that has not jumped.
class Trajectory {
public:
    struct Point {
        Vector3 position;
        Vector3 velocity;
    };

    Trajectory(double time, const Vector3& position) : positions_(time, position) {}

    /// For a point that has come to `position` at a steady velocity since `earlierTime`.
    Trajectory(double earlierTime, double time, const Vector3& position, const Vector3& velocity);

    /// Moves the whole path.
    void translate(const Vector3& offset);

    /// The point was still where it last was at `heldUntil`. One that stops must be added twice.
    void add(double heldUntil, double time, const Vector3& position);

    /// Between steps the path is a parabola: chords would roughen the pitch of a circling source.
    /// Beyond its ends it runs straight on for a moment, for the sake of cross-fades.
    [[nodiscard]] Point at(double time) const;

    [[nodiscard]] double lastChange() const { return positions_.newest().time; }
    [[nodiscard]] double topSpeed() const { return std::sqrt(topSquaredSpeed_); }

    void forgetBefore(double time) { positions_.forgetBefore(time); }

    [[nodiscard]] const Timeline<Vector3>& keys() const { return positions_; }

private:
    /// From the key at `index` to the next.
    [[nodiscard]] Vector3 meanVelocity(std::size_t index) const;

    Timeline<Vector3> positions_;
    double topSquaredSpeed_ = 0;
    Vector3 steadyVelocity_ = Vector3::Zero();
    std::size_t steadySteps_ = 0; ///< That have followed the first one at that velocity.
    bool isMoving_ = false;
};

} // namespace scenesound::core
