#pragma once

#include "nodes/shape/polygons.h"
#include "scenegraph/node.h"

namespace scenesound::core {

/// Of IndexedFaceSet and the triangle and quad sets, or else nothing.
std::optional<Polygons> faceSetPolygons(const Node& geometry);

} // namespace scenesound::core
