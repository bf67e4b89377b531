#pragma once

#include "renderer/acoustics/obstacles.h"

namespace scenesound::core {

/// The point that rays take for a listener: a little higher, since many stand exactly on a floor.
Vector3 liftedForRays(const Vector3& point);

/// The obstacles as they are for one source and one listener, which is without the shapes that the
/// source sits in or on. Those are:
///
/// - a small shape that the source is in or next to, such as its loudspeaker, but no panel;
/// - a solid of any size, on the way out of it;
/// - the smaller shapes that such a one bears.
///
/// A shape that surrounds the listener too is a room, and none of these. For the rays, a source
/// that lies on a face or is sunk into the ground is moved just clear of it.
class Sight {
public:
    /// The obstacles must not change while it lives.
    Sight(const Obstacles& obstacles, Vector3 source, const Vector3& listener);

    [[nodiscard]] const Obstacles& obstacles() const { return obstacles_; }
    [[nodiscard]] const Vector3& source() const { return source_; }
    [[nodiscard]] const Vector3& listener() const { return listener_; }

    /// The first obstacle on the way between two points that is at least so far from the first. If
    /// the second point is the source, the way is taken from there.
    std::optional<Hit> blocker(const Vector3& from, const Vector3& to, double near = 0);

    bool isClear(const Vector3& from, const Vector3& to) { return !blocker(from, to); }

private:
    void leaveFace(const Vector3& axis);
    void leaveGround();
    void findHousings();
    [[nodiscard]] bool isGround(const Hit& above) const;
    bool ignores(const Hit& hit, bool comesFromSource);
    [[nodiscard]] bool housesSource(const Obstacle& obstacle) const;

    const Obstacles& obstacles_;
    Vector3 source_;
    Vector3 listener_;
    std::vector<std::pair<const Obstacle*, bool>> verdicts_;
};

} // namespace scenesound::core
