#pragma once

#include "nodes/shape/polygons.h"
#include "scenegraph/node.h"

namespace scenesound::core {

/// Of ElevationGrid and Extrusion, or else nothing. Throws a LimitError for an Extrusion with more
/// points than the scene may have nodes.
std::optional<Polygons> sweptPolygons(const Node& geometry);

} // namespace scenesound::core
