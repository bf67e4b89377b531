#include "services/conference/transit_times.h"

#include <algorithm>
#include <vector>

namespace scenesound::core {

void TransitTimes::add(std::int64_t transit)
{
    constexpr std::size_t remembered = 250;

    // In milliseconds. To wait for longer would harm a talk more than losses do.
    constexpr int spare = 3;
    constexpr int longestWait = 200;

    recent_.push_back(transit);
    if (recent_.size() > remembered) {
        recent_.pop_front();
    }

    std::vector<std::int64_t> times(recent_.begin(), recent_.end());
    const auto percentile = [&](long percent) {
        const auto place = times.begin() + std::ssize(times) * percent / 100;
        std::nth_element(times.begin(), place, times.end());
        return *place;
    };
    median_ = percentile(50);

    // The newest may be the first of a route that is longer for good.
    const std::int64_t usual = std::min(percentile(99), median_ + longestWait * rate_ / 1000);
    safeDelay_ = std::max(usual, transit) + spare * rate_ / 1000;
}

bool TransitTimes::areKnown() const
{
    constexpr std::size_t enough = 25;
    return recent_.size() >= enough;
}

} // namespace scenesound::core
