#pragma once

#include <Eigen/Core>

#include <array>
#include <cstdint>
#include <vector>

namespace scenesound::core {

/// Each of length 1.
using Directions = std::vector<Eigen::Vector3d>;

/// Rings from pole to pole, about `spacing` degrees apart and with points as far apart. Left
/// mirrors right, front back and top bottom, and the six axes are among them.
Directions evenDirections(double spacing);

/// Indices of directions, in their order round the face.
using Face = std::vector<std::size_t>;

/// The faces of the convex hull. Directions that lie in one plane make one face, however many they
/// are. They must surround the origin, and no two may be the same.
std::vector<Face> convexHull(const Directions& directions);

/// Triangles that cover the sphere, and a quick way to the one that a direction points through.
class SphereMesh {
public:
    /// The direction is the sum of these corners, with weights that are not negative.
    struct Blend {
        std::array<std::uint32_t, 3> corners;
        Eigen::Vector3f weights;
    };

    /// A face of more than three corners is cut into triangles.
    SphereMesh(const Directions& corners, const std::vector<Face>& faces);

    /// For a direction that is not zero. Audio thread.
    [[nodiscard]] Blend locate(const Eigen::Vector3f& direction) const noexcept;

private:
    struct Triangle {
        Eigen::Matrix3f toWeights;
        std::array<std::uint32_t, 3> corners;
        std::array<std::uint32_t, 3> neighbours; ///< Opposite each corner.
    };

    void linkNeighbours();
    [[nodiscard]] std::uint32_t walk(std::uint32_t start,
                                     const Eigen::Vector3f& direction) const noexcept;

    std::vector<Triangle> triangles_;
    std::vector<std::uint32_t> starts_; ///< A triangle near each cell of a grid round the sphere.
};

} // namespace scenesound::core
