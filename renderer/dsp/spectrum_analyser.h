#pragma once

#include "renderer/dsp/fft.h"

namespace scenesound::core {

/// Web Audio's analysis: a Blackman window, and magnitudes that are smoothed from call to call.
class SpectrumAnalyser {
public:
    /// A power of two.
    explicit SpectrumAnalyser(std::size_t frames);

    [[nodiscard]] std::size_t frames() const { return static_cast<std::size_t>(window_.size()); }

    /// `smoothing` is the share that the former magnitudes keep.
    void analyse(const Eigen::ArrayXf& signal, float smoothing);

    /// For half as many bins as frames. Silence is minus infinity.
    [[nodiscard]] std::vector<float> decibels() const;

private:
    Fft fft_;
    Eigen::ArrayXf window_;
    Eigen::ArrayXf magnitudes_;
};

} // namespace scenesound::core
