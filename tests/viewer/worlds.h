#pragma once

#include <string>

// Pieces of VRML for the viewer's tests.

namespace scenesound::core::test {

/// A Shape with the given fields of its Appearance.
inline std::string shapeOf(const std::string& geometry, const std::string& appearance = "")
{
    return "Shape { appearance Appearance { " + appearance + " } geometry " + geometry + " } ";
}

inline std::string placedAt(const std::string& translation, const std::string& children)
{
    return "Transform { translation " + translation + " children [ " + children + " ] } ";
}

inline std::string blockAt(const std::string& centre, const std::string& size)
{
    return placedAt(centre, shapeOf("Box { size " + size + " }"));
}

/// Of one colour, whatever the light.
inline std::string glowing(const std::string& color)
{
    return "material Material { diffuseColor 0 0 0 emissiveColor " + color + " }";
}

/// From -1 to 1 on X and Y, facing +Z.
inline std::string squareWith(const std::string& fields = "")
{
    return "IndexedFaceSet { coord Coordinate { point [-1 -1 0, 1 -1 0, 1 1 0, -1 1 0] } "
           "coordIndex [0 1 2 3] " +
           fields + " }";
}

} // namespace scenesound::core::test
