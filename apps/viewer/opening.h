#pragma once

#include "apps/viewer/view_options.h"

#include <scenesound/engine.h>

namespace scenesound::core::view {

/// An engine with all the command's options, less the fixed listener. Its warnings go to `notices`.
/// Throws the library's public Error, or the core's if the options are strict and there are faults.
scenesound::Engine openEngine(const ViewOptions& options, Output output, Notices& notices);

/// Runs an action, and turns the library's public Error into the core's, which the command reports.
void withCoreErrors(const std::function<void()>& action);

} // namespace scenesound::core::view
