#include "renderer/map/level_grid.h"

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

} // namespace

LevelGrid::LevelGrid(const FloorPlan& plan, const PlanArea& area, int mostColumns, int mostRows)
{
    constexpr double mostEvaluations = 1e8;
    double layers = 0;
    for (const SoundSource* source : plan.sources) {
        for (const MonoSplit& split : source->splits()) {
            const PlanArea reach = reachOf(*source, split, area);
            layers += reach.isEmpty() ? 0 : reach.volume() / area.volume();
        }
    }
    const double coarseness =
        std::sqrt(std::max(layers * mostColumns * mostRows / mostEvaluations, 1.0));
    columns = static_cast<int>(std::ceil(mostColumns / coarseness));
    rows = static_cast<int>(std::ceil(mostRows / coarseness));

    const PlanPoint cell = area.sizes().cwiseQuotient(PlanPoint(columns, rows));
    using Grid = Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    Grid power = Grid::Zero(rows, columns);
    for (const SoundSource* source : plan.sources) {
        for (const MonoSplit& split : source->splits()) {
            const PlanArea reach = reachOf(*source, split, area);
            if (reach.isEmpty()) {
                continue;
            }
            const Eigen::Vector2i first =
                (reach.min() - area.min()).cwiseQuotient(cell).cast<int>();
            const Eigen::Vector2i last = (reach.max() - area.min()).cwiseQuotient(cell).cast<int>();
            for (int row = first.y(); row <= std::min(last.y(), rows - 1); ++row) {
                for (int column = first.x(); column <= std::min(last.x(), columns - 1); ++column) {
                    const PlanPoint point =
                        area.min() + cell.cwiseProduct(PlanPoint(column + 0.5, row + 0.5));
                    const double gain = gainAt({point.x(), plan.height, point.y()}, *source, split);
                    power(row, column) += gain * gain;
                }
            }
        }
    }

    decibels.resize(static_cast<std::size_t>(power.size()));
    std::transform(power.data(), power.data() + power.size(), decibels.begin(),
                   [](double sum) { return static_cast<float>(10 * std::log10(sum)); });
}

} // namespace scenesound::core
