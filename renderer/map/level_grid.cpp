#include "renderer/map/level_grid.h"

#include "renderer/map/shadow_field.h"
#include "renderer/sound_tree/representative.h"

#include <algorithm>

namespace scenesound::core {
namespace {

PlanArea reachOf(const SoundSource& source, const MonoSplit& split, const PlanArea& area)
{
    const PlanPoint position = onPlan(split.motion.position());
    const PlanPoint reach = PlanPoint::Constant(source.ellipsoids().reachBound());
    return area.intersection({position - reach, position + reach});
}

double gainAt(const Vector3& listener, const SoundSource& source, const MonoSplit& split)
{
    const double gain = source.potentialLevel() * split.scale * source.attenuation(split, listener);
    return gain != 0 && source.place().isShownFrom(listener) ? gain : 0;
}

/// Makes a ShadowField for each place that sound comes from, and shares the rays among them.
class MapShader {
public:
    MapShader(const FloorPlan& plan, const PlanArea& area, const MapShading& shading)
        : shading_(shading),
          lastRay_(static_cast<double>(shading.obstacles.rayCount()) + shading.rays)
    {
        for (const SoundSource* source : plan.sources) {
            for (const MonoSplit& split : source->splits()) {
                const bool needsField = isShaded(*source) && isFirstInItsPlace(*source, split) &&
                                        !reachOf(*source, split, area).isEmpty();
                placesLeft_ += needsField ? 1 : 0;
            }
        }

        // With fewer, looking for ways round would leave no rays for anything else.
        constexpr double leastRaysForBending = 20'000;
        if (shading.rays < leastRaysForBending * placesLeft_) {
            shading_.propagation.hasDiffraction = false;
        }
    }

    /// For each split in turn. It holds until the next call, and is null where shapes play no part.
    const ShadowField* fieldOf(const SoundSource& source, const MonoSplit& split,
                               const CellBlock& block)
    {
        if (!isShaded(source)) {
            return nullptr;
        }
        if (isFirstInItsPlace(source, split)) {
            const double raysLeft = lastRay_ - static_cast<double>(shading_.obstacles.rayCount());
            field_ =
                std::make_unique<ShadowField>(shading_.obstacles, split.motion.position(),
                                              shading_.propagation, block, raysLeft / placesLeft_);
            --placesLeft_;
        }
        return field_.get();
    }

private:
    [[nodiscard]] bool isShaded(const SoundSource& source) const
    {
        return source.narrowed(shading_.propagation).hasOcclusion;
    }

    static bool isFirstInItsPlace(const SoundSource& source, const MonoSplit& split)
    {
        return &split == source.splits().data() ||
               split.motion.position() != std::prev(&split)->motion.position();
    }

    MapShading shading_;
    double lastRay_;
    double placesLeft_ = 0;
    std::unique_ptr<ShadowField> field_;
};

/// How many sounds cover a cell, as a mean.
double layersOver(const FloorPlan& plan, const PlanArea& area)
{
    double layers = 0;
    for (const SoundSource* source : plan.sources) {
        for (const MonoSplit& split : source->splits()) {
            const PlanArea reach = reachOf(*source, split, area);
            layers += reach.isEmpty() ? 0 : reach.volume() / area.volume();
        }
    }
    return layers;
}

using PowerGrid = Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

void addPowerOf(const SoundSource& source, const MonoSplit& split, const CellBlock& block,
                const ShadowField* shadows, PowerGrid& power)
{
    for (int row = block.first.y(); row <= block.last.y(); ++row) {
        for (int column = block.first.x(); column <= block.last.x(); ++column) {
            const Cell cell(column, row);
            const double gain = gainAt(block.middleOf(cell), source, split);
            power(row, column) += gain * gain * (shadows != nullptr ? shadows->shareAt(cell) : 1);
        }
    }
}

} // namespace

LevelGrid::LevelGrid(const FloorPlan& plan, const PlanArea& area, int mostColumns, int mostRows,
                     const std::optional<MapShading>& shading)
{
    const double mostEvaluations = shading ? 3e7 : 1e8;
    const double coarseness =
        std::sqrt(std::max(layersOver(plan, area) * mostColumns * mostRows / mostEvaluations, 1.0));
    columns = static_cast<int>(std::ceil(mostColumns / coarseness));
    rows = static_cast<int>(std::ceil(mostRows / coarseness));
    const CellBlock whole{area.min(), area.sizes().cwiseQuotient(PlanPoint(columns, rows)),
                          plan.height, Cell::Zero(), Cell(columns - 1, rows - 1)};

    std::optional<MapShader> shader;
    if (shading) {
        isCut = whole.cutBy(shading->obstacles);
        shader.emplace(plan, area, *shading);
    }

    PowerGrid power = PowerGrid::Zero(rows, columns);
    for (const SoundSource* source : plan.sources) {
        for (const MonoSplit& split : source->splits()) {
            if (const auto block = whole.within(reachOf(*source, split, area))) {
                addPowerOf(*source, split, *block,
                           shader ? shader->fieldOf(*source, split, *block) : nullptr, power);
            }
        }
    }

    decibels.resize(static_cast<std::size_t>(power.size()));
    std::transform(power.data(), power.data() + power.size(), decibels.begin(),
                   [](double sum) { return static_cast<float>(10 * std::log10(sum)); });
}

} // namespace scenesound::core
