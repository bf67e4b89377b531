#pragma once

#include "renderer/map/floor_plan.h"

namespace scenesound::core {

/// The level in the middle of each cell of a plan: the gains of all its sounds, added as powers.
struct LevelGrid {
    /// It takes fewer cells than are asked for where many sounds overlap.
    LevelGrid(const FloorPlan& plan, const PlanArea& area, int mostColumns, int mostRows);

    int columns = 0;
    int rows = 0;

    /// Row after row, from the least z. Silence is minus infinity.
    std::vector<float> decibels;
};

} // namespace scenesound::core
