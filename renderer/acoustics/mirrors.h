#pragma once

#include "renderer/acoustics/obstacles.h"

#include <unordered_map>

namespace scenesound::core {

/// One side of a plane in which surfaces near the listener lie, however they are cut into shapes
/// and triangles.
struct Mirror {
    /// Positive on its side.
    [[nodiscard]] double heightOf(const Vector3& point) const { return normal.dot(point - centre); }

    [[nodiscard]] Vector3 imageOf(const Vector3& point) const
    {
        return point - 2 * heightOf(point) * normal;
    }

    [[nodiscard]] Affine mirroring() const;

    /// Goes along with the obstacle that it was found on.
    void follow(const Obstacles& obstacles);

    Vector3 centre;
    Vector3 normal;
    double area = 0; ///< In square metres, as far as it has been seen.

    Obstacles::Id obstacle = 0;
    Affine toObstacle; ///< As that stood when the centre was set.

    /// It keeps this from one survey to the next, even if it moves a little. Never 0.
    std::uint32_t id = 0;
};

/// In square metres. A face of this size reflects the bass as an endless one would.
inline constexpr double areaOfWall = 4;

/// Finds the planes that matter most among the hits of many rays.
class MirrorSearch {
public:
    explicit MirrorSearch(Vector3 listener) : listener_(std::move(listener)) {}

    /// The ray has come so many metres from the listener, and stands for so many steradians.
    void note(const Hit& hit, const Vector3& direction, double distance, double solidAngle);

    /// Those that were there before keep their ids. New ones count on from `lastId`.
    [[nodiscard]] std::vector<Mirror> finish(std::span<const Mirror> former,
                                             std::uint32_t& lastId) const;

private:
    struct Patch {
        [[nodiscard]] double importance() const;

        /// Takes in one of the same plane.
        void absorb(const Patch& other);

        Mirror mirror;
        double weight = 0; ///< The solid angles of its rays, each times the share that is mirrored.
        double mostArea = 0;
        const Obstacle* lastObstacle = nullptr;
    };

    Vector3 listener_;
    std::vector<Patch> patches_;
    std::unordered_map<std::uint64_t, std::size_t> patchesByPlane_;
};

} // namespace scenesound::core
