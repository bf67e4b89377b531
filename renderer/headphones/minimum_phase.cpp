#include "renderer/headphones/minimum_phase.h"

#include "renderer/dsp/minimum_phase_spectrum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// In seconds. It takes this long to follow a response down to 200 Hz within a decibel.
constexpr double filterDuration = 0.0085;

/// In seconds: the least length of a transform, which sets how fine the spectra are.
constexpr double transformDuration = 0.04;

/// Power is averaged over this share of the frequency to each side. The narrow notches at the far
/// ear would ring for longer than the filter, and cutting that off would change their bands' level.
constexpr double smoothing = 0.012;

/// In hertz. The delay is matched in the band where the ear hears phase.
constexpr double highestPhaseCue = 3000;

std::size_t transformLength(double samples)
{
    return std::bit_ceil(static_cast<std::size_t>(samples));
}

/// Between two bins, or the last one beyond it.
template <typename Bins>
typename Bins::Scalar interpolateBins(const Bins& bins, double position)
{
    const auto below = static_cast<Eigen::Index>(position);
    if (below + 1 >= bins.size()) {
        return bins[bins.size() - 1];
    }
    const auto share = static_cast<float>(position - static_cast<double>(below));
    return bins[below] + share * (bins[below + 1] - bins[below]);
}

} // namespace

MinimumPhaseDesign::MinimumPhaseDesign(Eigen::Index length, double measuredRate, double rate)
    : measuredRate_(measuredRate),
      analysis_(transformLength(
          std::max(2 * static_cast<double>(length), transformDuration * measuredRate))),
      design_(transformLength(transformDuration * rate)),
      designBinWidth_(rate / static_cast<double>(design_.length()) /
                      (measuredRate / static_cast<double>(analysis_.length()))),
      window_(
          fadeOutWindow(std::lround(filterDuration * rate), std::lround(filterDuration * rate / 4)))
{
}

MinimumPhaseDesign::Result
MinimumPhaseDesign::separate(const Eigen::Ref<const Eigen::ArrayXf>& response)
{
    const Spectrum measured = analysis_.forward(response);
    const Spectrum minimal = withMinimumPhase(powerOf(measured));
    return {design_.inverse(minimal).head(taps()) * window_, delayBetween(minimal, measured)};
}

/// Above the measured band the last value holds.
Eigen::ArrayXf MinimumPhaseDesign::powerOf(const Spectrum& measured) const
{
    const Eigen::Index bins = measured.size();
    Eigen::ArrayXd sums(bins + 1); // Of all bins before each.
    sums[0] = 0;
    for (Eigen::Index bin = 0; bin < bins; ++bin) {
        sums[bin + 1] = sums[bin] + std::norm(measured[bin]);
    }

    Eigen::ArrayXf smoothed(bins);
    for (Eigen::Index bin = 0; bin < bins; ++bin) {
        const auto reach = static_cast<Eigen::Index>(smoothing * static_cast<double>(bin));
        const Eigen::Index end = std::min(bin + reach + 1, bins);
        smoothed[bin] = static_cast<float>((sums[end] - sums[bin - reach]) /
                                           static_cast<double>(end - bin + reach));
    }

    Eigen::ArrayXf power(design_.bins());
    for (Eigen::Index bin = 0; bin < power.size(); ++bin) {
        power[bin] = interpolateBins(smoothed, static_cast<double>(bin) * designBinWidth_);
    }
    return power;
}

Spectrum MinimumPhaseDesign::withMinimumPhase(const Eigen::ArrayXf& power)
{
    const float floor = std::max(1e-8F * power.maxCoeff(), 1e-30F);
    return minimumPhaseSpectrum(power.max(floor).log() / 2, design_);
}

/// The peak of their cross-correlation, in which all low frequencies count alike.
double MinimumPhaseDesign::delayBetween(const Spectrum& minimal, const Spectrum& measured)
{
    const double binWidth = measuredRate_ / static_cast<double>(analysis_.length());
    const double edge = std::min({highestPhaseCue / binWidth, static_cast<double>(measured.size()),
                                  static_cast<double>(minimal.size()) * designBinWidth_});

    Spectrum cross = Spectrum::Zero(measured.size());
    for (Eigen::Index bin = 1; bin + 1 < static_cast<Eigen::Index>(edge); ++bin) {
        const auto position = static_cast<double>(bin);
        const std::complex<float> product =
            measured[bin] * std::conj(interpolateBins(minimal, position / designBinWidth_));
        const auto weight = static_cast<float>(std::sin(std::numbers::pi * position / edge));
        cross[bin] = product * (weight / std::sqrt(std::norm(product) + 1e-30F));
    }

    const Eigen::ArrayXf correlation = analysis_.inverse(cross);
    const Eigen::Index length = correlation.size();
    const Eigen::Index peak = std::ranges::max_element(correlation) - correlation.begin();

    // The parabola through the peak and its neighbours finds it between the samples.
    const double before = correlation[(peak + length - 1) % length];
    const double after = correlation[(peak + 1) % length];
    const double bend = 2.0 * correlation[peak] - before - after;
    const auto lag = static_cast<double>(peak > length * 3 / 4 ? peak - length : peak);
    return (lag + (bend > 0 ? (after - before) / (2 * bend) : 0)) / measuredRate_;
}

} // namespace scenesound::core
