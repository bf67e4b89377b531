#pragma once

#include "strategies/split_strategy.h"

#include <memory>
#include <string>

namespace scenesound::core {

/// Chooses a strategy for each Sound. It starts out with the standard ones.
class SplitSelector {
public:
    SplitSelector();

    /// A strategy that is added later is offered a scene earlier.
    void add(std::shared_ptr<const MultiChannelSplitStrategy> strategy);

    /// Uses the named strategy wherever the scene gives what it needs.
    /// Throws std::invalid_argument if there is none of that name.
    void prefer(std::string_view name);

    [[nodiscard]] std::vector<std::string> names() const;
    [[nodiscard]] const MultiChannelSplitStrategy& select(const SplitGeometry& geometry) const;

private:
    std::vector<std::shared_ptr<const MultiChannelSplitStrategy>> strategies_;
    std::shared_ptr<const MultiChannelSplitStrategy> preferred_;
};

} // namespace scenesound::core
