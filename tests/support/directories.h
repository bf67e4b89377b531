#pragma once

#include <filesystem>

namespace scenesound::core::test {

/// The project's own demonstration worlds.
inline std::filesystem::path scenesDirectory()
{
    return std::filesystem::path(SCENESOUND_SOURCE_DIR) / "scenes";
}

/// Other people's scenes and the standard's tables, which are no part of the project. Tests that
/// need them are skipped where this directory is absent.
inline std::filesystem::path sharedDirectory()
{
    return std::filesystem::path(SCENESOUND_SOURCE_DIR).parent_path() / "shared";
}

inline bool lacksSharedFiles()
{
    return !is_directory(sharedDirectory() / "corpus");
}

} // namespace scenesound::core::test
