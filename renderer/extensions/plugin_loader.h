#pragma once

#include <scenesound/plugin.h>

#include <filesystem>

namespace scenesound::core {

/// Adds what a plug-in offers. It stays in memory until the process ends. Only a user's or a
/// program's own words may lead here, and never a scene's. Throws an Error.
void loadPlugin(const std::filesystem::path& file, Extensions& extensions);

} // namespace scenesound::core
