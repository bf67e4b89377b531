#include "renderer/dsp/compressor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace scenesound::core {

namespace {

/// In seconds.
constexpr double compressorLookAhead = 0.006;

} // namespace

double Compressor::Curve::reductionAt(double level) const
{
    const double excess = std::max(level - threshold, 0.0);
    return (1 / ratio - 1) * (excess < knee ? excess * excess / (2 * knee) : excess - knee / 2);
}

Compressor::Compressor(double rate, std::size_t channels)
    : stepDuration_(stepFrames / rate),
      latency_(static_cast<std::size_t>(std::lround(compressorLookAhead * rate))),
      lines_(channels, DelayLine(static_cast<double>(latency_))),
      peaks_(2 * latency_ / stepFrames + 1)
{
}

void Compressor::process(Bus& bus, const Curve& curve, const Speeds& speeds) noexcept
{
    const Curve former = curve_.value_or(curve);

    std::array<float, quantumFrames> gains{};
    for (std::size_t first = 0; first < quantumFrames; first += stepFrames) {
        const double share = static_cast<double>(first + stepFrames) / quantumFrames;
        const Curve between{std::lerp(former.threshold, curve.threshold, share),
                            std::lerp(former.knee, curve.knee, share),
                            std::lerp(former.ratio, curve.ratio, share)};
        follow(bus, first, between, speeds);

        const double decibels = reduction_ - 0.6 * between.reductionAt(0);
        const float before = std::exchange(gain_, static_cast<float>(std::pow(10, decibels / 20)));
        for (std::size_t frame = 0; frame < stepFrames; ++frame) {
            gains.at(first + frame) =
                before + (gain_ - before) * static_cast<float>(frame + 1) / stepFrames;
        }
    }

    const auto delay = static_cast<double>(latency_);
    for (std::size_t channel = 0; channel < bus.width(); ++channel) {
        const std::span<float> samples = bus.open(channel);
        lines_[channel].process(samples, {delay, delay});
        std::ranges::transform(samples, gains, samples.begin(), std::multiplies());
    }
}

void Compressor::follow(Bus& bus, std::size_t first, const Curve& curve,
                        const Speeds& speeds) noexcept
{
    float peak = 1e-10F;
    for (std::size_t channel = 0; channel < bus.width(); ++channel) {
        for (const float sample : bus.open(channel).subspan(first, stepFrames)) {
            peak = std::max(peak, std::abs(sample));
        }
    }
    peaks_[nextPeak_] = peak;
    nextPeak_ = (nextPeak_ + 1) % peaks_.size();

    const auto mostChange = [this](double time) {
        return 10 * stepDuration_ / std::max(time, 1e-9);
    };
    const double level = 20 * std::log10(std::ranges::max(peaks_));
    const double wanted = curve.reductionAt(level);

    // The make-up gain follows a new curve at once, and so must the reduction.
    const Curve former = std::exchange(curve_, curve).value_or(curve);
    const double present = std::min(reduction_ + wanted - former.reductionAt(level), 0.0);
    reduction_ = std::clamp(wanted, present - mostChange(speeds.attack),
                            present + mostChange(speeds.release));
}

} // namespace scenesound::core
