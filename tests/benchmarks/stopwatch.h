#pragma once

#include "tests/support/signal.h"

#include <algorithm>
#include <ctime>
#include <vector>

namespace scenesound::core::test {

/// Adds up the processor time that this thread spends on some work.
class Stopwatch {
public:
    template <typename Work>
    void time(const Work& work)
    {
        const double start = now();
        work();
        add(now() - start);
    }

    /// A lap that was timed otherwise.
    void add(double seconds)
    {
        seconds_ += seconds;
        worst_ = std::max(worst_, seconds);
        ++laps_;
    }

    [[nodiscard]] double seconds() const { return seconds_; }
    [[nodiscard]] double mean() const { return seconds_ / laps_; }
    [[nodiscard]] double worst() const { return worst_; }

private:
    static double now()
    {
        timespec time{};
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
        return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
    }

    double seconds_ = 0;
    double worst_ = 0;
    int laps_ = 0;
};

} // namespace scenesound::core::test
