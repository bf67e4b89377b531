#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace scenesound::core::test {

// Only paths.cpp knows where the checkout lies. So every other file compiles alike in any checkout,
// and the compiler's cache can serve it.

/// The top of the checkout.
std::filesystem::path sourceDirectory();

/// The project's own demonstration worlds.
std::filesystem::path scenesDirectory();

/// Other people's scenes and the standard's tables, which are no part of the project. Tests that
/// need them are skipped where this directory is absent.
std::filesystem::path sharedDirectory();

bool lacksSharedFiles();

/// libscenesound.so of this build.
std::filesystem::path sharedLibrary();

/// A program or a test plug-in of this build, such as "scenesound" or "inverter.so".
std::filesystem::path builtFile(std::string_view name);

/// The same in quotes, as a word of a shell's line.
std::string quotedProgram(std::string_view name = "scenesound");

} // namespace scenesound::core::test
