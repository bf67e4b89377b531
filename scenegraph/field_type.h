#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace scenesound::core {

/// What a field holds one or many of (X3D clause 5).
enum class Element : std::uint8_t {
    Bool,
    Color,
    ColorRGBA,
    Double,
    Float,
    Image,
    Int32,
    Matrix3d,
    Matrix3f,
    Matrix4d,
    Matrix4f,
    Node,
    Rotation,
    String,
    Time,
    Vec2d,
    Vec2f,
    Vec3d,
    Vec3f,
    Vec4d,
    Vec4f,
};

/// What an element is made of.
enum class Scalar : std::uint8_t { Bool, Int32, Float, Double, String, Image, Node };

/// One of the standard's 42 field types: SFVec3f is {Vec3f, false}, MFNode is {Node, true}.
struct FieldType {
    Element element = Element::Bool;
    bool isMultiple = false;

    static std::optional<FieldType> fromName(std::string_view name);

    [[nodiscard]] std::string name() const;
    [[nodiscard]] Scalar scalar() const;
    [[nodiscard]] std::size_t scalarsPerElement() const;
    [[nodiscard]] bool holdsNodes() const { return element == Element::Node; }

    bool operator==(const FieldType&) const = default;
};

enum class Access : std::uint8_t { InitializeOnly, InputOnly, OutputOnly, InputOutput };

/// Takes X3D's words and VRML97's ("field", "eventIn", "eventOut", "exposedField").
std::optional<Access> accessFromName(std::string_view name);

} // namespace scenesound::core
