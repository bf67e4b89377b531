#pragma once

#include <filesystem>
#include <span>
#include <string_view>

namespace scenesound::core {

/// Finds the regular file that a url's path means, forgiving what authors get wrong: the case of
/// its letters, backslashes, %20, Latin-1 names, a drive letter, and a path from a web site's root.
/// `directory` is that of the scene. Throws a NotFound with the bare cause.
std::filesystem::path findFile(std::string_view path, const std::filesystem::path& directory,
                               std::span<const std::filesystem::path> searchDirectories);

/// Finds a copy of what a web address names: beside the scene, under the last parts of its path, or
/// in the search directories. Throws a NotFound.
std::filesystem::path findCopy(std::string_view address, const std::filesystem::path& directory,
                               std::span<const std::filesystem::path> searchDirectories);

} // namespace scenesound::core
