#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// The Metadata nodes that describe `node`: the one in its `metadata` field, the members of a
/// MetadataSet, and their own metadata in turn. Each comes once, the nearest first.
Nodes metadataOf(const Node& node);

/// The nodes in a MetadataSet's `value` that are no metadata themselves. Any other node has none.
Nodes nodesNamedBy(const Node& metadata);

/// The numbers of a MetadataFloat, MetadataDouble or MetadataInteger. Any other node has none.
Doubles numbersIn(const Node& metadata);

} // namespace scenesound::core
