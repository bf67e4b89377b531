#pragma once

#include "renderer/map/map_style.h"

namespace scenesound::core {

inline constexpr double legendWidth = 170;

enum class MapShadows : std::uint8_t { None, Shown };

/// Draws the scale of levels and the key to the marks, from `corner` down.
void drawLegend(Canvas& canvas, Pixel corner, const map_style::LevelScale& scale,
                MapShadows shadows);

} // namespace scenesound::core
