#include "strategies/split_selector.h"

#include "strategies/standard_strategies.h"

#include <stdexcept>

namespace scenesound::core {

SplitSelector::SplitSelector() : strategies_(standardSplitStrategies()) {}

void SplitSelector::add(std::shared_ptr<const MultiChannelSplitStrategy> strategy)
{
    strategies_.insert(strategies_.begin(), std::move(strategy));
}

void SplitSelector::prefer(std::string_view name)
{
    for (const auto& strategy : strategies_) {
        if (strategy->name() == name) {
            preferred_ = strategy;
            return;
        }
    }
    throw std::invalid_argument("there is no split strategy named '" + std::string(name) + "'");
}

std::vector<std::string> SplitSelector::names() const
{
    std::vector<std::string> result;
    result.reserve(strategies_.size());
    for (const auto& strategy : strategies_) {
        result.emplace_back(strategy->name());
    }
    return result;
}

const MultiChannelSplitStrategy& SplitSelector::select(const SplitGeometry& geometry) const
{
    if (geometry.isSoundField) {
        return soundFieldStrategy();
    }
    if (preferred_ && preferred_->canPlace(geometry)) {
        return *preferred_;
    }
    for (const auto& strategy : strategies_) {
        if (strategy->canPlace(geometry) && strategy->suits(geometry)) {
            return *strategy;
        }
    }
    return *strategies_.back();
}

} // namespace scenesound::core
