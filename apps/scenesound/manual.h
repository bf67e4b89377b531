#pragma once

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The man page, in roff.
std::string manualOf(const CLI::App& program);

} // namespace scenesound::core::app
