#pragma once

#include "scenegraph/field_value.h"
#include "scenegraph/parsers/lexer.h"

namespace scenesound::core {

/// A value that is well formed but of no use to its field. The lexer has passed over all of it, so
/// a parser can warn and go on.
class UnusableValue : public Error {
public:
    using Error::Error;
};

/// Reads a value in VRML's syntax, of any type but the node types.
FieldValue readValue(Lexer& lexer, FieldType type);

/// Reads the whole text of an XML attribute as a value of any type but the node types.
FieldValue readAttributeValue(std::string_view text, FieldType type, SourceLocation location);

/// Passes over any numbers, strings and truth values. Returns whether there were any.
bool skipLiterals(Lexer& lexer);

} // namespace scenesound::core
