#include "renderer/dsp/sinc_resampler.h"

#include "renderer/dsp/kernels.h"

#include <cmath>
#include <numeric>

namespace scenesound::core {
namespace {

/// At 48 kHz, this keeps the response within 0.5 dB up to 17 kHz at the least.
std::size_t tapsFor(double ratio)
{
    return paddedForKernels(static_cast<std::size_t>(60 * ratio));
}

/// Blending rows leaves images at (frequency / phases)^2, which this keeps under -100 dB.
std::size_t phasesFor(double ratio)
{
    return static_cast<std::size_t>(std::ceil(128 / ratio));
}

} // namespace

SincResampler::SincResampler(double highestRatio)
    : Resampler(highestRatio, tapsFor(highestRatio) / 2 - 1, tapsFor(highestRatio)),
      table_{tapsFor(highestRatio), phasesFor(highestRatio), {}}
{
    const double halfWidth = static_cast<double>(table_.taps) / 2;
    const double cutoff = 0.5 / highestRatio - transitionTimesTaps / (4 * halfWidth);

    // One more row closes the last interval, and another allows for rounding up to it.
    std::vector<double> row(table_.taps);
    for (std::size_t phase = 0; phase < table_.phases + 2; ++phase) {
        const double centre = static_cast<double>(lookBack()) +
                              static_cast<double>(phase) / static_cast<double>(table_.phases);
        for (std::size_t tap = 0; tap < row.size(); ++tap) {
            row[tap] = windowedSinc(static_cast<double>(tap) - centre, cutoff, halfWidth);
        }

        const double sum = std::accumulate(row.begin(), row.end(), 0.0);
        for (const double coefficient : row) {
            table_.coefficients.push_back(static_cast<float>(coefficient / sum));
        }
    }
}

void SincResampler::process(const ReadInput& input, const ReadPath& path,
                            std::span<float> output) const noexcept
{
    kernels().readPolyphase(input.samples, table_, path, output);
}

} // namespace scenesound::core
