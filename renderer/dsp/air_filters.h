#pragma once

#include <scenesound/choices.h>

#include <Eigen/Core>

#include <span>

namespace scenesound::core {

/// In decibels a metre, at a frequency in hertz and the pressure of sea level (ISO 9613-1).
double airAbsorption(const Air& air, double frequency);

/// What stretches of air do to sound, as filters of minimum phase. All voices and threads share it.
///
/// Losses in decibels add up along the way, so a long way is several short ones in a row. That
/// keeps each filter short, and its deepest loss well above its rounding errors.
class AirFilters {
public:
    AirFilters(const Air& air, double rate);

    static std::size_t tapsAt(double rate);

    [[nodiscard]] std::size_t taps() const { return static_cast<std::size_t>(filters_.rows()); }

    /// In metres: the longest way that one filter stands for.
    [[nodiscard]] float stretch() const { return stretch_; }

    /// Gives the taps for a way of up to `stretch()` metres. Audio thread.
    void respond(float metres, std::span<float> taps) const noexcept;

private:
    float stretch_;
    Eigen::MatrixXf filters_; ///< A column for each of some even steps from 0 to the stretch.
};

} // namespace scenesound::core
