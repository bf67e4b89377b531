#pragma once

#include "renderer/map/map_style.h"

namespace scenesound::core {

inline constexpr double legendWidth = 170;

/// Draws the scale of levels and the key to the marks, from `corner` down.
void drawLegend(Canvas& canvas, Pixel corner, const map_style::LevelScale& scale);

} // namespace scenesound::core
