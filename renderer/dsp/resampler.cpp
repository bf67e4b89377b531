#include "renderer/dsp/resampler.h"

#include "renderer/dsp/farrow_resampler.h"
#include "renderer/dsp/sinc_resampler.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// The modified Bessel function I0, by its power series.
double besselI0(double x)
{
    double sum = 1;
    double term = 1;
    for (int index = 1; term > 1e-10 * sum; ++index) {
        term *= x * x / (4 * index * index);
        sum += term;
    }
    return sum;
}

/// Four to the octave.
std::vector<SincResampler> makeSincResamplers(double lowestRatio)
{
    std::vector<SincResampler> resamplers;
    while (resamplers.empty() || resamplers.back().highestRatio() < Resampler::mostRatio) {
        resamplers.emplace_back(lowestRatio *
                                std::exp2(static_cast<double>(resamplers.size() + 1) / 4));
    }
    return resamplers;
}

} // namespace

const Resampler& Resampler::forRatio(double ratio) noexcept
{
    static const FarrowResampler farrow;
    static const std::vector<SincResampler> sincs = makeSincResamplers(farrow.highestRatio());

    if (ratio <= farrow.highestRatio()) {
        return farrow;
    }
    return *std::ranges::lower_bound(sincs.begin(), sincs.end() - 1, ratio, {},
                                     &Resampler::highestRatio);
}

double sinc(double offset, double cutoff)
{
    const double angle = 2 * std::numbers::pi * cutoff * offset;
    return angle == 0 ? 1 : std::sin(angle) / angle;
}

double windowedSinc(double offset, double cutoff, double halfWidth)
{
    constexpr double beta = 0.1102 * (96 - 8.7); // Kaiser's formula.

    const double share = offset / halfWidth;
    if (std::abs(share) >= 1) {
        return 0;
    }
    return sinc(offset, cutoff) * besselI0(beta * std::sqrt(1 - share * share));
}

} // namespace scenesound::core
