#pragma once

#include <Eigen/Core>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace scenesound::core {

using Triangle = std::array<std::uint32_t, 3>;

/// Of length 1, on the side from which the outline runs anticlockwise. Zero if it has no area.
Eigen::Vector3d normalOf(std::span<const Eigen::Vector3d> outline);

/// Triangles that fill an outline and turn as it does, by the indices of its points. It may be
/// concave, and not quite flat. One that crosses itself is filled somehow. None is without area.
std::vector<Triangle> triangulate(std::span<const Eigen::Vector3d> outline);

} // namespace scenesound::core
