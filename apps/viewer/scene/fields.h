#pragma once

#include "nodes/geometry.h"
#include "scenegraph/scene.h"

// Ways of reading nodes that have no class of their own.

namespace scenesound::core::view {

using Vector2 = Eigen::Vector2d;
using Color = Eigen::Vector4f; ///< Red, green, blue and alpha.

/// Nothing for a prototype's instance without a body, whatever its name.
inline std::string_view standardTypeOf(const Node& node)
{
    return node.type().prototype() == nullptr ? std::string_view(node.type().name()) : "";
}

/// What an SFNode field stands for. Null if it is empty, or if the node has no such field.
inline Node* childIn(const Node& parent, std::string_view field)
{
    const auto* held = parent.find<Node*>(field);
    return held != nullptr && *held != nullptr ? &(*held)->actual() : nullptr;
}

inline float numberIn(const Node& node, std::string_view field)
{
    return static_cast<float>(std::clamp(node.get<double>(field), -1e30, 1e30));
}

inline Vector3 vectorIn(const Node& node, std::string_view field)
{
    return toVector(node.get<Tuple>(field));
}

inline Eigen::Vector3f colorIn(const Node& node, std::string_view field)
{
    return vectorIn(node, field).cwiseMax(0).cwiseMin(1).cast<float>();
}

/// Of the file that the node comes from: see Document.
inline int majorVersionOf(const Node& node)
{
    return node.scope()->blueprint().document->majorVersion;
}

/// Whether a field was left at its default in a VRML97 file. A few defaults were others then.
inline bool hasVrmlDefault(const Node& node, std::string_view field)
{
    const FieldIndex index = node.type().find(field).value();
    return majorVersionOf(node) == 2 &&
           &node.value(index) == &node.type().field(index).defaultValue;
}

/// By how much a transform stretches lengths, on the whole.
inline double scaleOf(const Affine& transform)
{
    return std::cbrt(std::abs(transform.linear().determinant()));
}

} // namespace scenesound::core::view
