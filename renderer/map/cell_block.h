#pragma once

#include "renderer/map/floor_plan.h"

namespace scenesound::core {

class Obstacles;

/// A column and a row.
using Cell = Eigen::Array2i;

/// A rectangle of a map's cells, in its level plane.
struct CellBlock {
    [[nodiscard]] Vector3 middleOf(const Cell& cell) const
    {
        const PlanPoint point = origin + spacing.cwiseProduct(PlanPoint(cell.cast<double>() + 0.5));
        return {point.x(), height, point.y()};
    }

    [[nodiscard]] Cell size() const { return last - first + 1; }
    [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(size().prod()); }

    /// Row after row.
    [[nodiscard]] std::size_t indexOf(const Cell& cell) const
    {
        const int index = (cell.y() - first.y()) * size().x() + cell.x() - first.x();
        return static_cast<std::size_t>(index);
    }

    /// Those of its cells that touch an area, if there are any.
    [[nodiscard]] std::optional<CellBlock> within(const PlanArea& area) const;

    /// For each cell, whether a face of an obstacle crosses the plane there.
    [[nodiscard]] std::vector<bool> cutBy(const Obstacles& obstacles) const;

    PlanPoint origin; ///< The least corner of cell 0, 0.
    PlanPoint spacing;
    double height = 0;
    Cell first;
    Cell last;
};

} // namespace scenesound::core
