#include "services/cluster/machine_time.h"

#include <algorithm>
#include <chrono>

namespace scenesound::core {
namespace {

template <typename Clock>
double secondsOnClock()
{
    return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

/// Being held up between the two readings makes it too late, so the least of a few counts.
double measureMonotonicOrigin()
{
    const auto measure = [] {
        const double monotonic = secondsOnClock<std::chrono::steady_clock>();
        return secondsOnClock<std::chrono::system_clock>() - monotonic;
    };
    return std::min({measure(), measure(), measure()});
}

} // namespace

double machineTime()
{
    const double origin = monotonicOrigin();
    return origin + secondsOnClock<std::chrono::steady_clock>();
}

double monotonicOrigin()
{
    static const double origin = measureMonotonicOrigin();
    return origin;
}

} // namespace scenesound::core
