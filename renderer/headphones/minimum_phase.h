#pragma once

#include "renderer/dsp/fft.h"

namespace scenesound::core {

/// Takes measured impulse responses apart into a delay and a short filter of minimum phase, at
/// another rate. Unlike the responses themselves, such filters can be blended without combing.
class MinimumPhaseDesign {
public:
    struct Result {
        Eigen::ArrayXf taps;
        double delay = 0; ///< In seconds.
    };

    /// For responses of `length` samples at `measuredRate`.
    MinimumPhaseDesign(Eigen::Index length, double measuredRate, double rate);

    [[nodiscard]] Eigen::Index taps() const { return window_.size(); }

    Result separate(const Eigen::Ref<const Eigen::ArrayXf>& response);

private:
    /// The power at each frequency of the design, smoothed a little.
    [[nodiscard]] Eigen::ArrayXf powerOf(const Spectrum& measured) const;

    Spectrum withMinimumPhase(const Eigen::ArrayXf& power);
    double delayBetween(const Spectrum& minimal, const Spectrum& measured);

    double measuredRate_;
    Fft analysis_;
    Fft design_;
    double designBinWidth_; ///< In bins of the analysis.
    Eigen::ArrayXf window_;
};

} // namespace scenesound::core
