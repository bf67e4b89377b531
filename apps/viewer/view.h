#pragma once

#include "apps/viewer/view_options.h"

// Both throw an Error, also where there is no display, or where this build has no viewer.

namespace scenesound::core::view {

/// Shows a world in a window, until that is closed or `shouldStop` says so.
void show(const ViewOptions& options, const std::function<bool()>& shouldStop);

/// Writes what the window would show of a world so many seconds after its load, less the panels.
/// It needs no sound device, and gives the same picture in every run.
void takeScreenshot(const ViewOptions& options, double time, const std::filesystem::path& file);

} // namespace scenesound::core::view
