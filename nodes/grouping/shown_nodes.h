#pragma once

#include "nodes/geometry.h"
#include "scenegraph/scene.h"

namespace scenesound::core {

/// A node in one of its places. See the public PlacedNode.
struct ShownNode {
    Node* node;
    Affine toWorld;
    std::size_t scopeBegin = 0;
    std::size_t scopeEnd = 0;
};

/// The root and all that a viewer at that pose is shown, each group before its children. A group
/// that holds itself is not entered again. Throws a LimitError if the USEs expand to too many
/// places.
std::vector<ShownNode> listShownNodes(Scene& scene, const Affine& viewer);

/// The same from any node down. `placement` leads from the coordinates that it stands in.
std::vector<ShownNode> listShownNodes(Node& top, const Affine& placement, const Affine& viewer);

} // namespace scenesound::core
