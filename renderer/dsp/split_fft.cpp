#include "renderer/dsp/split_fft.h"

namespace scenesound::core {

void SplitFft::forward(std::span<const float> signal, std::span<float> split) noexcept
{
    const Eigen::Index bins = fft_.length() / 2;
    fft_.forward(Eigen::Map<const Eigen::ArrayXf>(signal.data(), std::ssize(signal)), spectrum_);

    Eigen::Map<Eigen::ArrayX2f> parts(split.data(), bins, 2);
    parts.col(0) = spectrum_.head(bins).real();
    parts.col(1) = spectrum_.head(bins).imag();
}

void SplitFft::inverse(std::span<const float> split, std::span<float> signal) noexcept
{
    const Eigen::Index bins = fft_.length() / 2;
    const Eigen::Map<const Eigen::ArrayX2f> parts(split.data(), bins, 2);
    spectrum_.head(bins).real() = parts.col(0);
    spectrum_.head(bins).imag() = parts.col(1);
    spectrum_[bins] = 0;

    Eigen::Map<Eigen::ArrayXf> samples(signal.data(), fft_.length());
    fft_.inverse(spectrum_, samples);
}

} // namespace scenesound::core
