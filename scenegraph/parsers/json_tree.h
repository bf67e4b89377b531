#pragma once

#include "scenegraph/limits.h"

namespace scenesound::core {

/// A JSON value, with its line. Numbers stay text, and an array of them is one text, so that a mesh
/// takes no more room than it does in the file.
struct JsonValue {
    enum class Kind : std::uint8_t { Null, Literal, String, Array, Object };

    std::string key; ///< Within an object.
    Kind kind = Kind::Null;
    int line = 0;

    /// A string's content; a number or a truth value; or those of an array, with spaces between.
    std::string text;

    /// An object's members, or an array's strings and objects.
    std::vector<JsonValue> items;
};

/// Throws an Error with the line and the cause. It takes a file nested a few times deeper than the
/// limit, since each node takes several levels.
JsonValue parseJson(std::string_view text, std::string_view fileName, const Limits& limits);

} // namespace scenesound::core
