#include "renderer/impulse/octave_filter.h"

#include "renderer/dsp/denormals.h"

#include <algorithm>
#include <complex>
#include <numbers>

namespace scenesound::core {
namespace {

/// In periods of the bandwidth: by then the ringing has fallen by more than 70 dB.
constexpr double octaveRingingPeriods = 8;

/// In the same: that of a third-order Butterworth prototype, in the middle of the band.
constexpr double octaveDelayPeriods = 2 / std::numbers::pi;

/// width s / ((s - pole) (s - conj pole)), in warped frequencies.
StateVariableFilter::Tuning bandPassWithPole(std::complex<double> pole, double width)
{
    const double frequency = std::abs(pole);
    return {.warpedFrequency = frequency,
            .damping = -2 * pole.real() / frequency,
            .direct = 0,
            .band = width / frequency};
}

} // namespace

bool OctaveFilter::fits(double centre, double rate)
{
    return centre * std::numbers::sqrt2 < rate / 2;
}

OctaveFilter::OctaveFilter(double centre, double rate)
    : bandwidth_(centre / std::numbers::sqrt2),
      ringing_(static_cast<std::size_t>(octaveRingingPeriods * rate / bandwidth_)),
      groupDelay_(static_cast<std::size_t>(octaveDelayPeriods * rate / bandwidth_))
{
    using std::numbers::pi;
    const double lower = std::tan(pi * centre / std::numbers::sqrt2 / rate);
    const double upper = std::tan(pi * centre * std::numbers::sqrt2 / rate);
    const double width = upper - lower;

    // A pole p of the low-pass prototype becomes the two roots of s^2 - p width s + lower upper.
    const std::complex<double> half = std::polar(width / 2, 2 * pi / 3);
    const std::complex<double> spread = std::sqrt(half * half - lower * upper);
    sections_[0] = bandPassWithPole(half + spread, width);
    sections_[1] = bandPassWithPole(half - spread, width);

    // For the pole at -1, that polynomial is itself a section's.
    const double middle = std::sqrt(lower * upper);
    sections_[2] = {
        .warpedFrequency = middle, .damping = width / middle, .direct = 0, .band = width / middle};
}

std::vector<float> OctaveFilter::apply(std::span<const float> signal) const
{
    std::vector<float> samples(signal.size() + ringing_);
    std::ranges::reverse_copy(signal, samples.begin());

    const ScopedFlushToZero flushToZero;
    for (const StateVariableFilter::Tuning& section : sections_) {
        StateVariableFilter().process(samples, section, section);
    }
    std::ranges::reverse(samples);
    return samples;
}

} // namespace scenesound::core
