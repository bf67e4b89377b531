#pragma once

#include "renderer/dsp/fft.h"

#include <span>

namespace scenesound::core {

/// An Fft whose spectra lie in tiles as the kernels have them, with `stride` numbers from the start
/// of one to the next. They lack the bin at half the rate, and so are as many numbers as the
/// signal.
class TiledFft {
public:
    explicit TiledFft(std::size_t length) : fft_(length), spectrum_(fft_.bins()) {}

    [[nodiscard]] std::size_t length() const { return static_cast<std::size_t>(fft_.length()); }

    /// A shorter signal is padded with zeros.
    void forward(std::span<const float> signal, float* tiles, std::size_t stride) noexcept;

    void inverse(const float* tiles, std::size_t stride, std::span<float> signal) noexcept;

private:
    Fft fft_;
    Spectrum spectrum_;
};

} // namespace scenesound::core
