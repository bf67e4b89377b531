#pragma once

#include "scenegraph/limits.h"
#include "scenegraph/parsers/elements.h"

namespace scenesound::core {

/// Reads X3D's JSON encoding, in its current form (ISO/IEC 19776-5) or that of 2017, as the XML
/// elements that it stands for. Throws an Error if the text is not well formed.
void readJson(std::string_view text, std::string_view fileName, const Limits& limits,
              ElementHandler& handler);

} // namespace scenesound::core
