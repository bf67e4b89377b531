#include "renderer/dsp/spectrum_analyser.h"

#include <numbers>

namespace scenesound::core {

SpectrumAnalyser::SpectrumAnalyser(std::size_t frames)
    : fft_(frames), magnitudes_(Eigen::ArrayXf::Zero(fft_.length() / 2))
{
    const auto length = static_cast<double>(frames);
    const Eigen::ArrayXd angles =
        Eigen::ArrayXd::LinSpaced(fft_.length(), 0, length - 1) * 2 * std::numbers::pi / length;
    window_ = ((0.42 - 0.5 * angles.cos() + 0.08 * (2 * angles).cos()) / length).cast<float>();
}

void SpectrumAnalyser::analyse(const Eigen::ArrayXf& signal, float smoothing)
{
    const Spectrum spectrum = fft_.forward(signal * window_);
    magnitudes_ =
        smoothing * magnitudes_ + (1 - smoothing) * spectrum.head(magnitudes_.size()).abs();
    magnitudes_ = magnitudes_.isFinite().select(magnitudes_, 0);
}

std::vector<float> SpectrumAnalyser::decibels() const
{
    const Eigen::ArrayXf levels = 20 * magnitudes_.log10();
    return {levels.begin(), levels.end()};
}

} // namespace scenesound::core
