#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace scenesound {

/// A surface as triangles. Each list of attributes has one entry a vertex.
struct Mesh {
    std::vector<std::array<float, 3>> positions;
    std::vector<std::array<float, 3>> normals; ///< Of length 1.
    std::vector<std::array<float, 2>> textureCoordinates;

    /// Red, green, blue and alpha. Empty unless the geometry has colours of its own.
    std::vector<std::array<float, 4>> colors;

    /// Indices of vertices, anticlockwise as seen from the front.
    std::vector<std::array<std::uint32_t, 3>> triangles;

    /// Whether the back of a triangle need never be shown.
    bool isSolid = true;
};

} // namespace scenesound
