#include "nodes/quantities.h"

#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

bool isLength(std::string_view name)
{
    const bool isOfSound =
        isOneOf(name, {"minBack", "minFront", "maxBack", "maxFront", "maxDistance",
                       "referenceDistance", "interauralDistance"});
    const bool isOfPlace =
        isOneOf(name, {"translation", "translation_changed", "center", "location", "position",
                       "position_changed", "bboxCenter", "bboxSize", "centerOfRotation",
                       "centerOfRotation_changed", "hitPoint_changed", "trackPoint_changed",
                       "minPosition", "maxPosition"});
    const bool isOfView = isOneOf(name, {"range", "avatarSize", "visibilityLimit",
                                         "visibilityRange", "nearDistance", "farDistance"});
    const bool isOfShape =
        isOneOf(name, {"size", "radius", "bottomRadius", "innerRadius", "outerRadius", "height",
                       "xSpacing", "zSpacing", "point", "controlPoint", "vertices", "lineSegments",
                       "spine", "crossSection", "length", "maxExtent"});
    return isOfSound || isOfPlace || isOfView || isOfShape;
}

bool isAngle(std::string_view name)
{
    return name.ends_with("Angle") || isOneOf(name, {"fieldOfView", "beamWidth", "rotation"});
}

} // namespace

Quantity quantityOf(std::string_view typeName, const FieldDeclaration& field)
{
    std::string_view name = field.name;
    name.remove_prefix(name.starts_with("set_") ? 4 : 0);

    const Scalar scalar = field.type.scalar();
    if ((scalar != Scalar::Float && scalar != Scalar::Double) ||
        field.type.element == Element::Rotation) {
        return Quantity::None;
    }
    if ((typeName == "OrthoViewpoint" && name == "fieldOfView") ||
        (typeName == "NavigationInfo" && name == "speed")) {
        return Quantity::Length;
    }
    if (isAngle(name)) {
        return Quantity::Angle;
    }

    // Textures and geospatial nodes have coordinates of their own.
    const bool isInSpace = !typeName.starts_with("Texture") && !typeName.starts_with("Geo");
    return isInSpace && isLength(name) ? Quantity::Length : Quantity::None;
}

} // namespace scenesound::core
