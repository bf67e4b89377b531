#pragma once

#include "scenegraph/parsers/elements.h"

namespace scenesound::core {

/// Reads UTF-8 text with libxml2, whatever encoding it declares. No DTD is fetched and no entity
/// is defined. Throws an Error if the document is not well formed.
void readXml(std::string_view text, std::string_view fileName, ElementHandler& handler);

/// The same with libxml2's forgiving HTML parser, which gives all names in lower case.
void readTagSoup(std::string_view text, std::string_view fileName, ElementHandler& handler);

} // namespace scenesound::core
