#pragma once

#include <cmath>
#include <numbers>

namespace scenesound::core::test {

/// Two channels from which any one frame tells the time at which it was made: a slow sine and its
/// cosine. The gain does not matter. Times are seconds, and repeat with the period.
struct TimeCode {
    static constexpr double period = 2;

    static double sineAt(double time)
    {
        return 0.5 * std::sin(2 * std::numbers::pi * time / period);
    }
    static double cosineAt(double time) { return sineAt(time + period / 4); }

    static double read(double sine, double cosine)
    {
        return std::atan2(sine, cosine) / (2 * std::numbers::pi) * period;
    }

    static double difference(double time, double other)
    {
        return std::remainder(time - other, period);
    }
};

} // namespace scenesound::core::test
