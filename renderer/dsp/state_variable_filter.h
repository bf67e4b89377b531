#pragma once

#include <span>

namespace scenesound::core {

/// A second-order filter of two trapezoidal integrators (A. Simper, "Solving the continuous SVF
/// equations using trapezoidal integration and equivalent currents", 2013). At rest it has just the
/// response of a biquad; unlike one, it stays stable and quiet however fast it is retuned.
class StateVariableFilter {
public:
    struct Tuning {
        double warpedFrequency = 0; ///< tan(pi f / rate).
        double damping = 1;         ///< 1 / Q, above 0.

        // The output is this mix of the input, the band-pass and the low-pass.
        double direct = 1;
        double band = 0;
        double low = 0;

        /// The share of its state that is lost in each frame, for a filter that would hold it.
        double leak = 0;

        bool operator==(const Tuning&) const = default;
    };

    /// Filters in place, while the tuning goes evenly from the one to the other.
    void process(std::span<float> samples, const Tuning& from, const Tuning& to) noexcept;

private:
    /// `feedback` is what `feedbackOf` gives for the tuning.
    float next(float input, const Tuning& tuning, double feedback) noexcept;

    double bandState_ = 0;
    double lowState_ = 0;
};

} // namespace scenesound::core
