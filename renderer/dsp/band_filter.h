#pragma once

#include "renderer/dsp/bands.h"

#include <span>

namespace scenesound::core {

/// How much a BandFilter takes of each of its seven low-passes, and last of its input.
using BandWeights = Eigen::Array<float, bandCount, 1>;

/// Finds the weights for a gain in each band. All voices and threads share it.
///
/// The poles are fixed, one between each two bands. So the response is linear in the weights, which
/// can be fitted by one product with a matrix, and faded between without any risk. The fit is to
/// the response of minimum phase, and within 1.3 dB of slopes up to 6 dB an octave.
class BandFilterDesign {
public:
    explicit BandFilterDesign(double rate);

    /// For amplitudes. None is made more than 40 dB weaker than the strongest.
    [[nodiscard]] BandWeights weightsFor(const Bands& gains) const;

    [[nodiscard]] const BandWeights& poles() const { return poles_; }

private:
    static constexpr int pointCount = 16;

    BandWeights poles_;

    /// From the bands' logarithms to those of the response at some frequencies, and its phases.
    Eigen::Matrix<float, 2 * pointCount, bandCount> logResponse_;

    /// From the real parts of that response, and then the imaginary ones, to the weights.
    Eigen::Matrix<float, bandCount, 2 * pointCount> fit_;
};

/// A filter whose gain in each band glides to where it is aimed. Audio thread.
class BandFilter {
public:
    /// In seconds: the time constant of the glide.
    static constexpr double glideTime = 0.03;

    /// What goes into one block.
    struct Pace {
        Pace(const BandFilterDesign& design, double blockDuration);

        BandWeights poles;
        float glide; ///< The share of the way that the weights go.
    };

    void aim(const BandWeights& weights) noexcept { target_ = weights; }

    /// Is there at once, and forgets its input.
    void settle() noexcept;

    /// Whether it has come to rest at a gain of 0.
    [[nodiscard]] bool isShut() const noexcept
    {
        return (weights_ == 0).all() && (target_ == 0).all();
    }

    /// Filters a block in place.
    void process(std::span<float> samples, const Pace& pace) noexcept;

private:
    BandWeights weights_ = BandWeights::Zero();
    BandWeights target_ = BandWeights::Zero();
    BandWeights states_ = BandWeights::Zero();
};

} // namespace scenesound::core
