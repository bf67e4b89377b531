#pragma once

#include "nodes/sound/sound_node.h"

#include <scenesound/choices.h>

#include <memory>

namespace scenesound::core {

/// A ray from a Sound's focus to the listener, measured in the Sound's own coordinates.
struct Ray {
    double distance = 0;
    double innerRadius = 0;
    double outerRadius = 0;

    double cosine = 1;                ///< Of its angle to the axis.
    const Rolloff* rolloff = nullptr; ///< The Ellipsoids own it.

    [[nodiscard]] bool isInRange() const;

    /// A linear gain: 1 inside the inner ellipsoid, 0.1 on the outer, 0 beyond (X3D 16.4.17). A
    /// rolloff's law takes the place of the ramp, and its cone comes on top.
    [[nodiscard]] double attenuation(Falloff falloff) const;

    /// 1 inside the inner ellipsoid, and falling towards 0 as its apparent size does.
    [[nodiscard]] double nearness() const;
};

/// A Sound's two ellipsoids as they lie in the world, less their position.
class Ellipsoids {
public:
    Ellipsoids() = default;

    /// `toWorld` is the linear part of the Sound's transform; `axis` has length 1.
    Ellipsoids(const Matrix3& toWorld, const Vector3& axis, Extent inner, Extent outer,
               std::shared_ptr<const Rolloff> rolloff = nullptr);

    /// Whether a transform has squashed them flat. Nothing is in range then.
    [[nodiscard]] bool isCollapsed() const { return isCollapsed_; }

    /// `offset` leads from the focus to the listener, in world space.
    [[nodiscard]] Ray rayTo(const Vector3& offset) const;

    /// From a sphere of radius 1 to an ellipsoid of that extent, with its focus at the origin and
    /// +Z as its axis.
    [[nodiscard]] Affine shapeOf(Extent extent) const;

    /// How the Sound's coordinates are turned in the world.
    [[nodiscard]] Rotation orientation() const;

    /// Whether the Sound's coordinates are mirrored. That is `orientation` and then each direction
    /// turned into its opposite.
    [[nodiscard]] bool isMirrored() const { return toLocal_.determinant() < 0; }

    /// At least as far as the outer ellipsoid reaches in the world, and quick to compute.
    [[nodiscard]] double reachBound() const { return reachBound_; }

    /// Exactly how far it reaches.
    [[nodiscard]] double longestReach() const;

    /// How far a wavefront of the outer ellipsoid's shape has gone along its `longestReach` when
    /// it comes to `offset`.
    [[nodiscard]] double wavefrontDistance(const Vector3& offset, double longestReach) const;

    bool operator==(const Ellipsoids&) const = default;

private:
    Matrix3 toLocal_ = Matrix3::Identity();
    Vector3 axis_ = Vector3::UnitZ();
    Extent inner_;
    Extent outer_;
    std::shared_ptr<const Rolloff> rolloff_;
    double reachBound_ = 0;
    bool isCollapsed_ = false;
};

} // namespace scenesound::core
