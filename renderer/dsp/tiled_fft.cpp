#include "renderer/dsp/tiled_fft.h"

#include "renderer/dsp/kernels.h"

namespace scenesound::core {

void TiledFft::forward(std::span<const float> signal, float* tiles, std::size_t stride) noexcept
{
    fft_.forward(Eigen::Map<const Eigen::ArrayXf>(signal.data(), std::ssize(signal)), spectrum_);

    const auto* parts = reinterpret_cast<const float*>(spectrum_.data());
    for (std::size_t first = 0; first < length(); first += tileSize, tiles += stride) {
        for (std::size_t bin = 0; bin < kernelWidth; ++bin) {
            tiles[bin] = parts[first + 2 * bin];
            tiles[kernelWidth + bin] = parts[first + 2 * bin + 1];
        }
    }
}

void TiledFft::inverse(const float* tiles, std::size_t stride, std::span<float> signal) noexcept
{
    auto* parts = reinterpret_cast<float*>(spectrum_.data());
    for (std::size_t first = 0; first < length(); first += tileSize, tiles += stride) {
        for (std::size_t bin = 0; bin < kernelWidth; ++bin) {
            parts[first + 2 * bin] = tiles[bin];
            parts[first + 2 * bin + 1] = tiles[kernelWidth + bin];
        }
    }
    spectrum_.tail<1>() = 0;

    Eigen::Map<Eigen::ArrayXf> samples(signal.data(), fft_.length());
    fft_.inverse(spectrum_, samples);
}

} // namespace scenesound::core
