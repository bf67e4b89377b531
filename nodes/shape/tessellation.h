#pragma once

#include "scenegraph/node.h"

#include <scenesound/mesh.h>

namespace scenesound::core {

/// The surface of a geometry node, for all who need one: pictures and acoustics alike. It is empty
/// for a node that has none, or whose kind is not supported. May throw a LimitError.
Mesh meshOf(const Node& geometry);

} // namespace scenesound::core
