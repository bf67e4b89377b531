#pragma once

#include "strategies/split_strategy.h"

#include <memory>

namespace scenesound::core {

/// `geometry`, `bounds`, `corners`, `fixed`, `point` and `spread`, in the order in which they are
/// offered a scene. The last suits every scene.
std::vector<std::shared_ptr<const MultiChannelSplitStrategy>> standardSplitStrategies();

/// For sound fields, whatever else is asked for.
const MultiChannelSplitStrategy& soundFieldStrategy();

} // namespace scenesound::core
