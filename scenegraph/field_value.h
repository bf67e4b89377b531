#pragma once

#include "scenegraph/field_type.h"

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace scenesound::core {

class Node;

/// A single vector, colour or rotation. Unused components are 0.
using Tuple = std::array<double, 4>;

// Multiple values and matrices lie flat, one scalar after another.
using Integers = std::vector<std::int32_t>; ///< MFInt32, MFBool, and images as files spell them.
using Floats = std::vector<float>;
using Doubles = std::vector<double>;
using Strings = std::vector<std::string>;
using Nodes = std::vector<Node*>;

/// The value of a field of any type.
///
/// Single numbers and tuples are doubles even where the standard asks only for floats: the rounding
/// of an animated position to a float is audible as jitter in its Doppler shift.
using FieldValue = std::variant<bool, std::int32_t, double, Tuple, std::string, Node*, Integers,
                                Floats, Doubles, Strings, Nodes>;

/// The value that the standard gives to a field of this type when nothing sets it.
FieldValue initialValue(FieldType type);

/// The nodes in an SFNode or MFNode value; none for other types.
std::span<Node* const> nodesIn(const FieldValue& value);

/// About how much memory a copy of the value takes, beyond its own size.
std::size_t bytesOf(const FieldValue& value);

} // namespace scenesound::core
