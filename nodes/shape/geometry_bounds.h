#pragma once

#include "nodes/geometry.h"

namespace scenesound::core {

/// The box round a geometry node, or an empty one. It is exact for primitives, meshes, grids and
/// extrusions. A NURBS gives its control points' box, an arc its circle's, and Text an estimate.
Box3 geometryBounds(const Node& geometry);

} // namespace scenesound::core
