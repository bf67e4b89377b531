#pragma once

#include "scenegraph/limits.h"
#include "scenegraph/node_type.h"
#include "scenegraph/parsers/elements.h"

namespace scenesound::core {

/// Whether text that starts with '<' is a web page, or a piece of one.
bool isHtml(std::string_view text);

/// Passes on the first X3D element of a web page, as x3dom embeds it, with the standard's spelling
/// of its names. Throws an Error if there is none.
void readHtml(std::string_view text, std::string_view fileName, const NameMap<NodeType>& types,
              const Limits& limits, ElementHandler& handler);

} // namespace scenesound::core
