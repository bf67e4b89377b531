#pragma once

#include "nodes/geometry.h"

namespace scenesound::core {

/// For each point of an Extrusion's spine, the transform that puts the cross-section there from
/// the plane Y = 0, scaled and turned (X3D 13.3.5).
std::vector<Affine> crossSectionFrames(const Node& extrusion);

} // namespace scenesound::core
