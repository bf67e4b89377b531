#pragma once

#include "nodes/geometry.h"

namespace scenesound::core {

struct Bounds {
    /// Empty if the node shows nothing.
    Box3 box;

    /// The nodes whose changes may change the box.
    Nodes dependencies;
};

/// The bounding box of a Shape, or of a group's children in their own coordinates. An authored
/// bboxSize wins over the computed box, at any level.
Bounds boundsOf(Node& node);

} // namespace scenesound::core
