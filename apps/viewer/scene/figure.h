#pragma once

#include "apps/viewer/scene/node_cache.h"

#include <scenesound/mesh.h>

namespace scenesound::core::view {

class FigureBuffers;
class Glyphs;
class TriangleTree;

/// A geometry node as vertices.
struct Figure {
    enum class Kind : std::uint8_t {
        Surface,
        Lettering, ///< A surface that is hit between its letters too, and stops nobody.
        Lines,     ///< Each two positions make one. There are no other attributes but colours.
        Points,
    };

    [[nodiscard]] bool hasFaces() const { return kind == Kind::Surface || kind == Kind::Lettering; }

    Kind kind = Kind::Surface;
    Mesh mesh;
    Box3 bounds;
    bool hasTranslucentColors = false;
    bool isSphereMapped = false; ///< Its texture shows as if it were mirrored in it.

    // Made by those who need them, when they first do.
    mutable std::shared_ptr<FigureBuffers> buffers;
    mutable std::shared_ptr<TriangleTree> tree;
};

/// Null if there is nothing to see. It warns of a node that cannot be drawn.
std::shared_ptr<Figure> makeFigure(Node& geometry, Dependencies& dependencies, Glyphs& glyphs);

} // namespace scenesound::core::view
