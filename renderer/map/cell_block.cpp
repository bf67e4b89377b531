#include "renderer/map/cell_block.h"

#include "renderer/acoustics/sight.h"

namespace scenesound::core {

std::optional<CellBlock> CellBlock::within(const PlanArea& area) const
{
    if (area.isEmpty()) {
        return std::nullopt;
    }
    CellBlock part = *this;
    part.first = first.max((area.min() - origin).cwiseQuotient(spacing).array().cast<int>());
    part.last = last.min((area.max() - origin).cwiseQuotient(spacing).array().cast<int>());
    return (part.first <= part.last).all() ? std::optional(part) : std::nullopt;
}

/// A ray runs along each row and each column, and goes on from the next cell after each hit.
std::vector<bool> CellBlock::cutBy(const Obstacles& obstacles) const
{
    std::vector<bool> isCut(count());
    for (const int along : {0, 1}) {
        const int across = 1 - along;
        const Vector3 direction = along == 0 ? Vector3::UnitX() : Vector3::UnitZ();
        const double step = spacing[along];
        const int cells = size()[along];

        for (Cell start = first; start[across] <= last[across]; ++start[across]) {
            const Vector3 edge = liftedForRays(middleOf(start)) - step / 2 * direction;
            for (int passed = 0; passed < cells; ++passed) {
                const auto hit = obstacles.cast({edge, direction, passed * step, cells * step});
                if (!hit) {
                    break;
                }
                passed =
                    static_cast<int>(std::clamp<double>(hit->distance / step, passed, cells - 1));

                Cell cell = start;
                cell[along] += passed;
                isCut[indexOf(cell)] = true;
            }
        }
    }
    return isCut;
}

} // namespace scenesound::core
