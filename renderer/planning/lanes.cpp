#include "renderer/planning/lanes.h"

#include <algorithm>

namespace scenesound::core {

std::size_t LaneRoster::join(bool isStreamed)
{
    // Each lane that is in use costs about as much as a voice, so a few voices stay together.
    constexpr std::size_t worthwhileLane = 12;
    const auto load = [&](std::size_t count) { return std::max(count, worthwhileLane - 1); };

    std::size_t lane = streamLane;
    if (!isStreamed) {
        const auto* emptiest =
            std::ranges::min_element(counts_.begin() + 1, counts_.end(), {}, load);
        lane = static_cast<std::size_t>(emptiest - counts_.begin());
    }
    ++counts_.at(lane);
    return lane;
}

} // namespace scenesound::core
