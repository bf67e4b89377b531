#pragma once

#include <optional>
#include <span>
#include <vector>

namespace scenesound::core {

/// The energy of a response that is still to come at each moment, in decibels under the whole:
/// Schroeder's backward integral.
class DecayCurve {
public:
    /// A straight line through a part of the curve, by least squares.
    struct Line {
        double decayTime = 0;    ///< The seconds in which it falls by 60 dB.
        double straightness = 0; ///< The square of the correlation: 1 if it is the curve.
    };

    DecayCurve() = default;

    /// From the energies of successive steps of `step` seconds. What came before the first counts
    /// only towards the whole.
    DecayCurve(std::span<const double> energies, double earlierEnergy, double step);

    /// One at the start of each step, for as long as any energy is left.
    [[nodiscard]] const std::vector<double>& levels() const { return levels_; }
    [[nodiscard]] double step() const { return step_; }

    /// In seconds: how long the curve stays between two levels.
    [[nodiscard]] double timeBetween(double top, double bottom) const;

    /// Nothing if the curve leaps over that range, or does not fall within it.
    [[nodiscard]] std::optional<Line> lineBetween(double top, double bottom) const;

private:
    [[nodiscard]] std::span<const double> partBetween(double top, double bottom) const;

    std::vector<double> levels_;
    double step_ = 0;
};

} // namespace scenesound::core
