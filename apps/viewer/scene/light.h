#pragma once

#include "nodes/grouping/shown_nodes.h"

namespace scenesound::core::view {

/// A light in world space (X3D 17.4).
struct Light {
    Eigen::Vector3f color = Eigen::Vector3f::Ones();
    float intensity = 1;
    float ambientIntensity = 0;
    Vector3 direction = -Vector3::UnitZ();

    /// A DirectionalLight has none, and nothing of what follows.
    std::optional<Vector3> location;
    double radius = 0;
    Vector3 attenuation = Vector3::UnitX();
    float beamWidth = 4; ///< In radians from the axis. More than pi is all round.
    float cutOffAngle = 4;

    /// It shines on these entries of the shown nodes.
    std::size_t scopeBegin = 0;
    std::size_t scopeEnd = std::numeric_limits<std::size_t>::max();

    [[nodiscard]] bool reaches(std::size_t entry, const Box3& bounds) const
    {
        return entry >= scopeBegin && entry < scopeEnd &&
               (!location || bounds.exteriorDistance(*location) <= radius);
    }
};

/// None if the node is no light, or is off.
std::optional<Light> lightOf(const ShownNode& shown);

} // namespace scenesound::core::view
