#pragma once

#include "renderer/map/loudness_map.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// Adds the arguments that say what a map shows. The settings must outlive the command.
void addMapArguments(CLI::App& command, MapSettings& map);

} // namespace scenesound::core::app
