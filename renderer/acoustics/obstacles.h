#pragma once

#include "renderer/acoustics/material.h"
#include "renderer/acoustics/ray_caster.h"

namespace scenesound::core {

/// A Shape in one of its places.
struct Obstacle {
    Obstacle(std::shared_ptr<const Hull> ownHull, const Affine& placement, Material ownMaterial);

    /// Whether it is within the space that is traced, and no transform has squashed it flat.
    [[nodiscard]] bool isUsable() const;

    /// Whether it is no larger than a loudspeaker or a display might be.
    [[nodiscard]] bool isSmall() const;

    /// Whether it is flat and wide, as a wall, a floor or a door is.
    [[nodiscard]] bool isPanel() const;

    /// In square metres: no face of it is larger.
    [[nodiscard]] double largestFace() const;

    /// Whether a point is within its box, or no further from it than the margin in metres.
    [[nodiscard]] bool isAbout(const Vector3& point, double margin) const;

    enum class Faces : std::uint8_t { Any, Backs };

    /// Whether such faces lie on nearly all sides of a point.
    [[nodiscard]] bool surrounds(const Vector3& point, Faces faces) const;

    std::shared_ptr<const Hull> hull;
    Affine toWorld;
    Affine toLocal;
    Vector3 size; ///< Of its box, along its own axes, in metres.
    Material material;
};

/// Where a ray meets an obstacle. It holds until the obstacles next change.
struct Hit {
    /// The direction of that edge of the triangle which is nearest to the point.
    [[nodiscard]] Vector3 nearestEdge() const;

    Vector3 point;
    Vector3 normal; ///< Of length 1, on the side that the ray came from.
    double distance = 0;
    const Obstacle* obstacle = nullptr;
    std::uint32_t obstacleId = 0;
    std::uint32_t triangle = 0;
    bool isBack = false;
};

/// In metres: how far rounding may put a ray from where it should be, about this point.
double rayToleranceAt(const Vector3& point);

/// All that sound can meet in a world.
class Obstacles {
public:
    using Id = std::uint32_t;

    /// Throws as RayCaster::create does.
    Obstacles() : caster_(RayCaster::create()) {}

    /// See RayCaster.
    [[nodiscard]] std::shared_ptr<const Hull> makeHull(const Mesh& mesh)
    {
        return caster_->makeHull(mesh);
    }

    Id add(Obstacle obstacle);
    void replace(Id id, Obstacle obstacle);
    void remove(Id id);

    /// To be called between changes and the next ray.
    void commit();

    /// It grows with each commit that has changed anything.
    [[nodiscard]] std::uint64_t revision() const { return revision_; }

    /// Null if it has been removed.
    [[nodiscard]] const Obstacle* find(Id id) const
    {
        return obstacles_[id] ? &*obstacles_[id] : nullptr;
    }

    /// The middles of the largest few, which deserve a ray from however far.
    [[nodiscard]] const std::vector<Vector3>& landmarks() const { return landmarks_; }

    /// The direction must have length 1.
    [[nodiscard]] std::optional<Hit> cast(const RayStretch& ray) const;

    /// Of all rays so far.
    [[nodiscard]] std::uint64_t rayCount() const { return rayCount_; }

private:
    void findLandmarks();

    std::vector<std::optional<Obstacle>> obstacles_; ///< By id.
    std::unique_ptr<RayCaster> caster_;
    std::vector<Id> freeIds_;
    std::vector<Id> largest_;
    std::vector<Vector3> landmarks_;
    std::size_t additions_ = 0; ///< Since the last commit.
    std::uint64_t revision_ = 0;
    mutable std::uint64_t rayCount_ = 0;
    bool hasChanged_ = false;
    bool hasOtherMembers_ = false;
};

} // namespace scenesound::core
