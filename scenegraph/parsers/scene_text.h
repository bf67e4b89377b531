#pragma once

#include "scenegraph/limits.h"

#include <filesystem>
#include <string>

namespace scenesound {

/// A file's bytes, unzipped if they are gzip. Throws an Error that names the file.
std::string readSceneFile(const std::filesystem::path& file, const Limits& limits);

/// Text in UTF-8 without a byte-order mark. UTF-16 is told by its mark or its zero bytes; a byte
/// that is not valid UTF-8 is read as Windows-1252, of which Latin-1 is a part.
std::string toUtf8(std::string bytes);

} // namespace scenesound
