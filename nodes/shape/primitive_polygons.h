#pragma once

#include "nodes/shape/polygons.h"
#include "scenegraph/node.h"

namespace scenesound::core {

/// Of Box, Sphere, Cone, Cylinder and the filled 2D nodes, or else nothing.
std::optional<Polygons> primitivePolygons(const Node& geometry);

} // namespace scenesound::core
