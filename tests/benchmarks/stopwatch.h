#pragma once

#include <ctime>

namespace scenesound::test {

/// Adds up the processor time that this thread spends on some work.
class Stopwatch {
public:
    template <typename Work>
    void time(const Work& work)
    {
        const double start = now();
        work();
        seconds_ += now() - start;
    }

    [[nodiscard]] double seconds() const { return seconds_; }

private:
    static double now()
    {
        timespec time{};
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
        return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
    }

    double seconds_ = 0;
};

} // namespace scenesound::test
