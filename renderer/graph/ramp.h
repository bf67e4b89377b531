#pragma once

#include "renderer/dsp/quantum.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

namespace scenesound::core {

/// The frame by which a setting is to have its new value. Without one, it has it at once.
using Deadline = std::optional<std::int64_t>;

/// A setting that goes evenly to each new value, a quantum at a time.
class Ramp {
public:
    explicit Ramp(double value) : value_(value), target_(value) {}

    [[nodiscard]] double value() const { return value_; }
    [[nodiscard]] double target() const { return target_; }

    void aim(double target, Deadline deadline) noexcept
    {
        if (target != target_ || !deadline) {
            target_ = target;
            value_ = deadline ? value_ : target;
            deadline_ = deadline.value_or(0);
        }
    }

    /// Over the quantum that starts at this frame. It misses its deadline rather than move by more
    /// than `longestStep`.
    Sweep advance(std::int64_t first,
                  double longestStep = std::numeric_limits<double>::infinity()) noexcept
    {
        const double from = value_;
        const double quantaLeft = static_cast<double>(deadline_ - first) / quantumFrames;
        value_ = quantaLeft > 1 ? from + (target_ - from) / quantaLeft : target_;
        value_ = std::clamp(value_, from - longestStep, from + longestStep);
        return {from, value_};
    }

private:
    double value_;
    double target_;
    std::int64_t deadline_ = 0;
};

} // namespace scenesound::core
