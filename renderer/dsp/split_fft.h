#pragma once

#include "renderer/dsp/fft.h"

#include <span>

namespace scenesound::core {

/// An Fft whose spectra are split as the kernels have them. They lack the bin at half the rate, and
/// so are as many numbers as the signal.
class SplitFft {
public:
    explicit SplitFft(std::size_t length) : fft_(length), spectrum_(fft_.bins()) {}

    [[nodiscard]] std::size_t length() const { return static_cast<std::size_t>(fft_.length()); }

    /// A shorter signal is padded with zeros.
    void forward(std::span<const float> signal, std::span<float> split) noexcept;

    void inverse(std::span<const float> split, std::span<float> signal) noexcept;

private:
    Fft fft_;
    Spectrum spectrum_;
};

} // namespace scenesound::core
