#pragma once

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// A script that has Bash complete the program's subcommands, options and their values.
std::string bashCompletionOf(const CLI::App& program);

} // namespace scenesound::core::app
