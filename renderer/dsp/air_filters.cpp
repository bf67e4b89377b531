#include "renderer/dsp/air_filters.h"

#include "renderer/dsp/minimum_phase_spectrum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// In seconds. Nitrogen, the slowest part of the air to answer, has settled by then.
constexpr double airFilterDuration = 0.003;

/// A stretch ends where the top of the audible band has lost so many decibels, or after so many
/// metres.
constexpr double deepestLossOfStretch = 80;
constexpr double longestStretch = 400;

constexpr Eigen::Index stepsInStretch = 64;

/// In hertz. Above this the loss grows no further, since that would only add delay.
constexpr double highestAbsorbed = 24000;

float stretchFor(const Air& air, double rate)
{
    const double top = std::min(16000.0, rate / 2);
    return static_cast<float>(
        std::min(deepestLossOfStretch / airAbsorption(air, top), longestStretch));
}

} // namespace

double airAbsorption(const Air& air, double frequency)
{
    const double kelvin = air.temperature + 273.15;
    const double warmth = kelvin / 293.15;
    const double vapour =
        air.humidity * std::pow(10, 4.6151 - 6.8346 * std::pow(273.16 / kelvin, 1.261));

    // The frequencies at which the two gases relax.
    const double oxygen = 24 + 40400 * vapour * (0.02 + vapour) / (0.391 + vapour);
    const double nitrogen =
        (9 + 280 * vapour * std::exp(-4.170 * (1 / std::cbrt(warmth) - 1))) / std::sqrt(warmth);

    const double squared = frequency * frequency;
    const double relaxation = 0.01275 * std::exp(-2239.1 / kelvin) / (oxygen + squared / oxygen) +
                              0.1068 * std::exp(-3352 / kelvin) / (nitrogen + squared / nitrogen);
    return 8.686 * squared * (1.84e-11 * std::sqrt(warmth) + std::pow(warmth, -2.5) * relaxation);
}

AirFilters::AirFilters(const Air& air, double rate)
    : stretch_(stretchFor(air, rate)), filters_(tapsAt(rate), stepsInStretch + 1)
{
    Fft fft(std::bit_ceil(16 * taps()));
    Eigen::ArrayXf logGainOfStep(fft.bins());
    for (Eigen::Index bin = 0; bin < fft.bins(); ++bin) {
        const double frequency =
            static_cast<double>(bin) * rate / static_cast<double>(fft.length());
        const double decibels =
            airAbsorption(air, std::min(frequency, highestAbsorbed)) * stretch_ / stepsInStretch;
        logGainOfStep[bin] = static_cast<float>(-decibels * std::numbers::ln10 / 20);
    }

    const Eigen::Index length = filters_.rows();
    const Eigen::ArrayXf window = fadeOutWindow(length, length / 2);
    for (Eigen::Index step = 0; step <= stepsInStretch; ++step) {
        const Spectrum spectrum =
            minimumPhaseSpectrum(static_cast<float>(step) * logGainOfStep, fft);
        filters_.col(step) = fft.inverse(spectrum).head(length) * window;
    }
}

std::size_t AirFilters::tapsAt(double rate)
{
    return static_cast<std::size_t>(std::ceil(airFilterDuration * std::max(rate, 16000.0)));
}

void AirFilters::respond(float metres, std::span<float> taps) const noexcept
{
    const float position = metres / stretch_ * stepsInStretch;
    const Eigen::Index step = std::min(static_cast<Eigen::Index>(position), stepsInStretch - 1);
    const float share = position - static_cast<float>(step);
    Eigen::Map<Eigen::VectorXf>(taps.data(), filters_.rows()) =
        (1 - share) * filters_.col(step) + share * filters_.col(step + 1);
}

} // namespace scenesound::core
