#pragma once

#include "apps/viewer/scene/navigation_rules.h"
#include "apps/viewer/scene/probes.h"

namespace scenesound::core::view {

/// The viewer as something that cannot pass through obstacles: a ball round the eyes, and for one
/// who walks, more balls down to the height of a step. Positions are those of the eyes.
class Body {
public:
    Body(const DisplayList& list, const Avatar& avatar, bool isWalking);

    /// Where a move ends, sliding along what is in the way.
    [[nodiscard]] Vector3 move(Vector3 position, const Vector3& motion) const;

    /// How far below the eyes the ground is, if there is any.
    [[nodiscard]] std::optional<double> heightAboveGround(const Vector3& position) const;

    /// The entries of the shapes that it rests against. The ground is none of them.
    [[nodiscard]] std::vector<std::size_t> touchedAt(const Vector3& position) const;

private:
    /// Whether a stride would go up a slope of over 60 degrees.
    [[nodiscard]] bool isTooSteep(const Vector3& from, const Vector3& to) const;

    /// What would take it out of the obstacle that it is deepest in.
    [[nodiscard]] Vector3 pushAt(const Vector3& position) const;

    const DisplayList& list_;
    Avatar avatar_;
    bool isWalking_;
    std::vector<Vector3> balls_; ///< Their centres, from the eyes.
};

} // namespace scenesound::core::view
