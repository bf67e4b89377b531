#pragma once

#include "scenegraph/node.h"

#include <scenesound/mesh.h>

namespace scenesound::core::view {

/// Of an IndexedLineSet, a LineSet, a Polyline2D, an Arc2D or a Circle2D: two positions for each
/// straight piece, with their colours if there are any.
Mesh linesOf(const Node& geometry);

/// Of a PointSet or a Polypoint2D.
Mesh pointsOf(const Node& geometry);

} // namespace scenesound::core::view
