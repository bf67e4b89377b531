#include "renderer/dsp/resampling_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace scenesound {
namespace {

// Kaiser's formulas for a stop band of 96 dB: beta is 0.1102 (96 - 8.7), and the transition is
// (96 - 8) / (2.285 * 2 pi * taps) cycles a sample wide.
constexpr double kaiserBeta = 9.62;
constexpr double transitionTimesTaps = 6.13;

/// Blending rows leaves images at (frequency / phases)^2: -103 dB for 15 kHz at 44.1 kHz.
constexpr double phasesAtUnitRatio = 128;

/// The modified Bessel function I0, by its power series in x^2 / 4.
double besselI0(double x)
{
    double sum = 1;
    double term = 1;
    for (double index = 1; term > 1e-10 * sum; ++index) {
        term *= x * x / (4 * index * index);
        sum += term;
    }
    return sum;
}

double windowedSinc(double offset, double cutoff, double halfWidth)
{
    const double share = offset / halfWidth;
    if (std::abs(share) >= 1) {
        return 0;
    }
    const double angle = 2 * std::numbers::pi * cutoff * offset;
    const double sinc = angle == 0 ? 1 : std::sin(angle) / angle;
    return sinc * besselI0(kaiserBeta * std::sqrt(1 - share * share));
}

std::vector<ResamplingFilter> makeFilters()
{
    // The first filter cuts at the input's Nyquist frequency, so that it leaves samples as they are
    // when it reads right on them. It serves up to a little over 1, so that walking towards a
    // source needs no other: at 48 kHz, what that folds back lies above 23 kHz.
    std::vector<ResamplingFilter> filters;
    filters.emplace_back(1.04, 0.5, 32, static_cast<std::size_t>(phasesAtUnitRatio));

    // The others, four to the octave, have their whole transition below the output's.
    while (filters.back().highestRatio() < ResamplingFilter::mostRatio) {
        const double ratio = filters.back().highestRatio() * std::pow(2, 0.25);
        const std::size_t taps = paddedForKernels(static_cast<std::size_t>(60 * ratio));
        const double cutoff = 0.5 / ratio - transitionTimesTaps / static_cast<double>(2 * taps);
        filters.emplace_back(ratio, cutoff, taps,
                             static_cast<std::size_t>(std::ceil(phasesAtUnitRatio / ratio)));
    }
    return filters;
}

} // namespace

const ResamplingFilter& ResamplingFilter::forRatio(double ratio) noexcept
{
    static const std::vector<ResamplingFilter> filters = makeFilters();
    return *std::find_if(
        filters.begin(), filters.end() - 1,
        [ratio](const ResamplingFilter& filter) { return ratio <= filter.highestRatio_; });
}

ResamplingFilter::ResamplingFilter(double highestRatio, double cutoff, std::size_t taps,
                                   std::size_t phases)
    : highestRatio_(highestRatio), taps_(taps), phases_(phases)
{
    // One more row closes the last interval, and another allows for rounding up to it.
    coefficients_.reserve((phases + 2) * taps);

    std::vector<double> row(taps);
    for (std::size_t phase = 0; phase < phases + 2; ++phase) {
        const double centre = static_cast<double>(lookBack()) +
                              static_cast<double>(phase) / static_cast<double>(phases);
        for (std::size_t tap = 0; tap < taps; ++tap) {
            row[tap] = windowedSinc(static_cast<double>(tap) - centre, cutoff,
                                    static_cast<double>(taps) / 2);
        }

        const double sum = std::accumulate(row.begin(), row.end(), 0.0);
        for (const double coefficient : row) {
            coefficients_.push_back(static_cast<float>(coefficient / sum));
        }
    }
}

} // namespace scenesound
