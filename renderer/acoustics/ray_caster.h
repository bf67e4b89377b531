#pragma once

#include "nodes/geometry.h"

#include <scenesound/mesh.h>

#include <memory>
#include <optional>

namespace scenesound::core {

/// In metres. Nothing further from the origin takes part in the acoustics.
inline constexpr double farthestTraced = 1e9;

/// The points origin + t * direction, for t from `near` to `far`.
struct RayStretch {
    Vector3 origin;
    Vector3 direction;
    double near = 0;
    double far = 0;
};

struct TriangleHit {
    Eigen::Vector3f normal; ///< Out of its front, in the hull's coordinates, and of any length.
    double distance = 0;
    std::uint32_t place = 0;
    std::uint32_t triangle = 0;
};

/// A geometry node's triangles, in its own coordinates, ready for rays.
class Hull {
public:
    virtual ~Hull() = default;

    [[nodiscard]] virtual std::array<Vector3, 3> corners(std::uint32_t triangle) const = 0;
    [[nodiscard]] virtual std::optional<TriangleHit> cast(const RayStretch& ray) const = 0;

    Box3 bounds;
    bool isSolid = true;
};

/// Finds the first triangle along a ray, among hulls that stand in numbered places. Those that have
/// moved are kept apart from the rest, so that a door costs the same in a world of any size.
class RayCaster {
public:
    /// Throws an Error if this build has none.
    static std::unique_ptr<RayCaster> create();

    virtual ~RayCaster() = default;

    /// Leaves out the triangles that have no area, or no finite corners. Null if that is all.
    [[nodiscard]] virtual std::shared_ptr<const Hull> makeHull(const Mesh& mesh) = 0;

    /// In the place of whatever stood there. The hull must be one of its own.
    virtual void put(std::uint32_t place, const Hull& hull, const Affine& toWorld,
                     bool hasMoved) = 0;
    virtual void remove(std::uint32_t place) = 0;

    /// To be called between changes and the next ray.
    virtual void commit() = 0;

    [[nodiscard]] virtual std::optional<TriangleHit> cast(const RayStretch& ray) const = 0;
};

} // namespace scenesound::core
