#pragma once

#include <cstdint>
#include <deque>

namespace scenesound::core {

/// How long the recent packets of a call have taken, in samples, but for a constant that nobody
/// knows. From those it tells how long to hold a packet back.
class TransitTimes {
public:
    explicit TransitTimes(int rate) : rate_(rate) {}

    void add(std::int64_t transit);

    /// Whether there have been enough to trust.
    [[nodiscard]] bool areKnown() const;

    [[nodiscard]] std::int64_t median() const { return median_; }

    /// The delay for which 99 in 100 are in time, with a little to spare.
    [[nodiscard]] std::int64_t safeDelay() const { return safeDelay_; }

private:
    int rate_;
    std::deque<std::int64_t> recent_;
    std::int64_t median_ = 0;
    std::int64_t safeDelay_ = 0;
};

} // namespace scenesound::core
