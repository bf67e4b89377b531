#pragma once

#include "apps/viewer/panels/commands.h"

namespace scenesound::core::view {

/// Along the top of the window, with the world's Viewpoints as one more menu.
void showMenuBar(const std::vector<Menu>& menus, Browser& browser);

/// Along the bottom.
void showStatusBar(Workbench& bench);

} // namespace scenesound::core::view
