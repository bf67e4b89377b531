#pragma once

#include "scenegraph/node_type.h"

namespace scenesound::core {

/// Every node type of VRML97 and X3D, by name.
const NameMap<NodeType>& standardNodeTypes();

/// The text of standard_nodes.txt, which the build embeds.
std::string_view standardNodesText();

} // namespace scenesound::core
