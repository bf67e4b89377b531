#include "renderer/map/shadow_field.h"

#include <bit>
#include <numbers>

namespace scenesound::core {
namespace {

/// In decibels, and well below a map's scale. Without transmission it stands for silence.
constexpr float deepestShadow = -80;

/// In decibels: neighbours that differ by no more agree.
constexpr float shadowTolerance = 1.5F;

/// In cells. A shadow that is thinner than the lattice may be missed.
constexpr int finestLattice = 4;

} // namespace

ShadowField::ShadowField(const Obstacles& obstacles, const Vector3& source,
                         const Propagation& propagation, CellBlock block, double rays)
    : obstacles_(obstacles), source_(source), shadows_(obstacles, source, propagation),
      block_(std::move(block)), lastRay_(static_cast<double>(obstacles.rayCount()) + rays),
      decibels_(block_.count()), hasTransmission_(propagation.hasTransmission)
{
    const auto longestSide = static_cast<unsigned>(block_.size().maxCoeff());
    int spacing = static_cast<int>(std::bit_ceil(longestSide / 4));
    traceLattice(spacing);

    // Each lattice is traced whole, as its cells then lead each other further round corners. It
    // leaves as many rays again for the edges of the shadows.
    while (spacing > finestLattice &&
           canAfford(2 * linesOf(0, spacing / 2).size() * linesOf(1, spacing / 2).size())) {
        spacing /= 2;
        traceLattice(spacing);
    }
    while (spacing > 1) {
        spacing /= 2;
        refine(spacing);
    }
}

double ShadowField::shareAt(const Cell& cell) const
{
    const float level = decibels_[block_.indexOf(cell)];
    return hasTransmission_ || level > deepestShadow
               ? std::exp(level * std::numbers::ln10_v<float> / 10)
               : 0;
}

std::vector<int> ShadowField::linesOf(int axis, int spacing) const
{
    std::vector<int> lines;
    for (int line = block_.first[axis]; line < block_.last[axis]; line += spacing) {
        lines.push_back(line);
    }
    lines.push_back(block_.last[axis]);
    return lines;
}

template <typename Visitor>
void ShadowField::weave(int spacing, Visitor visit) const
{
    std::vector<int> columns = linesOf(0, spacing);
    for (const int row : linesOf(1, spacing)) {
        for (const int column : columns) {
            visit(Cell(column, row));
        }
        std::ranges::reverse(columns);
    }
}

void ShadowField::traceLattice(int spacing)
{
    weave(spacing, [this](const Cell& cell) { decibels_[block_.indexOf(cell)] = trace(cell); });
}

void ShadowField::refine(int spacing)
{
    std::vector<Cell> doubtful;
    weave(spacing, [&](const Cell& cell) {
        const Eigen::Array4f levels = levelsOf(neighboursOf(cell, spacing));
        if (levels.maxCoeff() - levels.minCoeff() <= shadowTolerance) {
            decibels_[block_.indexOf(cell)] = levels.mean();
        } else {
            doubtful.push_back(cell);
        }
    });

    const bool mayTrace = canAfford(2 * doubtful.size());
    for (const Cell& cell : doubtful) {
        decibels_[block_.indexOf(cell)] = settle(cell, neighboursOf(cell, spacing), mayTrace);
    }
}

ShadowField::Neighbours ShadowField::neighboursOf(const Cell& cell, int spacing) const
{
    Cell low = cell;
    Cell high = cell;
    for (const int axis : {0, 1}) {
        // The spacing is a power of two.
        if (((cell[axis] - block_.first[axis]) & spacing) != 0 && cell[axis] != block_.last[axis]) {
            low[axis] -= spacing;
            high[axis] = std::min(cell[axis] + spacing, block_.last[axis]);
        }
    }
    return {low, Cell(high.x(), low.y()), Cell(low.x(), high.y()), high};
}

Eigen::Array4f ShadowField::levelsOf(const Neighbours& neighbours) const
{
    Eigen::Array4f levels;
    std::ranges::transform(neighbours, levels.data(),
                           [this](const Cell& cell) { return decibels_[block_.indexOf(cell)]; });
    return levels;
}

float ShadowField::settle(const Cell& cell, const Neighbours& neighbours, bool mayTrace)
{
    if (raysLeft() <= 0) {
        return levelsOf(neighbours).minCoeff();
    }

    float sum = 0;
    float seen = 0;
    float quietest = 0;
    for (const Cell& neighbour : neighbours) {
        if (canSee(cell, neighbour)) {
            const float level = decibels_[block_.indexOf(neighbour)];
            sum += level;
            ++seen;
            quietest = std::min(quietest, level);
        }
    }

    if (seen == 0) {
        return mayTrace ? trace(cell) : levelsOf(neighbours).minCoeff();
    }

    // A trace that comes from afar may miss the way by which all its neighbours are reached.
    return mayTrace ? std::max(trace(cell), quietest) : sum / seen;
}

float ShadowField::trace(const Cell& cell)
{
    const std::uint64_t raysBefore = obstacles_.rayCount();
    const float share = midBand(shadows_.at(block_.middleOf(cell)));
    if (share < 1) {
        ++shadedTraces_;
        shadedRays_ += static_cast<double>(obstacles_.rayCount() - raysBefore);
    }
    return std::max(10 * std::log10(share), deepestShadow);
}

bool ShadowField::canSee(const Cell& from, const Cell& to) const
{
    const Vector3 place = block_.middleOf(from);
    Sight sight(obstacles_, source_, place);
    return sight.isClear(sight.listener(), liftedForRays(block_.middleOf(to)));
}

double ShadowField::raysLeft() const
{
    return lastRay_ - static_cast<double>(obstacles_.rayCount());
}

bool ShadowField::canAfford(std::size_t traces) const
{
    const double raysOfTrace = (shadedRays_ + 1) / (shadedTraces_ + 1);
    return static_cast<double>(traces) * raysOfTrace <= raysLeft();
}

} // namespace scenesound::core
