#pragma once

#include "nodes/geometry.h"

#include <scenesound/space.h>

namespace scenesound::core::view {

/// One of a Sound's two, in the world.
struct Ellipsoid {
    /// `shape` is as SoundStatus has it.
    Ellipsoid(const Matrix4& shape, const Vector3& position);

    /// The Sound's direction.
    [[nodiscard]] Vector3 axis() const { return fromSphere.linear().col(2).normalized(); }

    [[nodiscard]] Box3 bounds() const;

    /// From the focus to the surface. 0 for one that is flat.
    [[nodiscard]] double reachTowards(const Vector3& direction) const;

    /// To within a per cent or so.
    [[nodiscard]] double longestReach() const;

    /// So many times as large, round the same focus.
    [[nodiscard]] Ellipsoid scaled(double factor) const;

    Vector3 focus;
    Affine fromSphere;
};

} // namespace scenesound::core::view
