#pragma once

#include <string>

namespace scenesound::core {

/// Text in UTF-8 without a byte-order mark. UTF-16 is told by its mark or its zero bytes; a byte
/// that is not valid UTF-8 is read as Windows-1252, of which Latin-1 is a part.
std::string toUtf8(std::string bytes);

} // namespace scenesound::core
