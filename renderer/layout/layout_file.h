#pragma once

#include "renderer/layout/speaker_array.h"

#include <filesystem>

namespace scenesound::core {

/// Reads a JSON file of loudspeakers, as docs/layouts.md describes it. Throws an Error that names
/// the file and the speaker at fault.
SpeakerArray readLayoutFile(const std::filesystem::path& file);

} // namespace scenesound::core
