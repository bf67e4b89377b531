#include "scenegraph/field_type.h"

#include <array>

namespace scenesound::core {
namespace {

struct ElementTraits {
    std::string_view name;
    Scalar scalar;
    std::size_t scalarCount;
};

/// In the order of `Element`.
constexpr std::array<ElementTraits, 21> elementTraits{{
    {"Bool", Scalar::Bool, 1},       {"Color", Scalar::Float, 3},
    {"ColorRGBA", Scalar::Float, 4}, {"Double", Scalar::Double, 1},
    {"Float", Scalar::Float, 1},     {"Image", Scalar::Image, 1},
    {"Int32", Scalar::Int32, 1},     {"Matrix3d", Scalar::Double, 9},
    {"Matrix3f", Scalar::Float, 9},  {"Matrix4d", Scalar::Double, 16},
    {"Matrix4f", Scalar::Float, 16}, {"Node", Scalar::Node, 1},
    {"Rotation", Scalar::Float, 4},  {"String", Scalar::String, 1},
    {"Time", Scalar::Double, 1},     {"Vec2d", Scalar::Double, 2},
    {"Vec2f", Scalar::Float, 2},     {"Vec3d", Scalar::Double, 3},
    {"Vec3f", Scalar::Float, 3},     {"Vec4d", Scalar::Double, 4},
    {"Vec4f", Scalar::Float, 4},
}};

const ElementTraits& traitsOf(Element element)
{
    return elementTraits.at(static_cast<std::size_t>(element));
}

} // namespace

std::optional<FieldType> FieldType::fromName(std::string_view name)
{
    if (!name.starts_with("SF") && !name.starts_with("MF")) {
        return std::nullopt;
    }
    for (std::size_t index = 0; index < elementTraits.size(); ++index) {
        if (elementTraits[index].name == name.substr(2)) {
            return FieldType{static_cast<Element>(index), name.front() == 'M'};
        }
    }
    return std::nullopt;
}

std::string FieldType::name() const
{
    return (isMultiple ? "MF" : "SF") + std::string(traitsOf(element).name);
}

Scalar FieldType::scalar() const
{
    return traitsOf(element).scalar;
}

std::size_t FieldType::scalarsPerElement() const
{
    return traitsOf(element).scalarCount;
}

std::optional<Access> accessFromName(std::string_view name)
{
    if (name == "initializeOnly" || name == "field") {
        return Access::InitializeOnly;
    }
    if (name == "inputOnly" || name == "eventIn") {
        return Access::InputOnly;
    }
    if (name == "outputOnly" || name == "eventOut") {
        return Access::OutputOnly;
    }
    if (name == "inputOutput" || name == "exposedField") {
        return Access::InputOutput;
    }
    return std::nullopt;
}

} // namespace scenesound::core
