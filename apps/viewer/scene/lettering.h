#pragma once

#include "apps/viewer/scene/glyphs.h"
#include "scenegraph/node.h"

#include <scenesound/mesh.h>

namespace scenesound::core::view {

/// A Text node as its FontStyle lays it out (X3D 15.2.2). Throws an Error if it is too long.
Mesh letteringOf(const Node& text, Glyphs& glyphs);

} // namespace scenesound::core::view
