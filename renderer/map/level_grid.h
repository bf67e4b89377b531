#pragma once

#include "renderer/map/floor_plan.h"

namespace scenesound::core {

class Obstacles;

/// What casts shadows on a map.
struct MapShading {
    const Obstacles& obstacles;
    Propagation propagation;

    /// About so many are cast for all sounds together.
    double rays = 6e6;
};

/// The level in the middle of each cell of a plan: the gains of all its sounds, added as powers.
struct LevelGrid {
    /// It takes fewer cells than are asked for where many sounds overlap.
    LevelGrid(const FloorPlan& plan, const PlanArea& area, int mostColumns, int mostRows,
              const std::optional<MapShading>& shading = std::nullopt);

    int columns = 0;
    int rows = 0;

    /// Row after row, from the least z. Silence is minus infinity.
    std::vector<float> decibels;

    /// In the same order: whether a shape crosses the plane there. Empty without shading.
    std::vector<bool> isCut;
};

} // namespace scenesound::core
