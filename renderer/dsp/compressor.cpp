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
    const double wantedMakeUp = -0.6 * curve.reductionAt(0);
    const Sweep makeUp{makeUp_.value_or(wantedMakeUp), wantedMakeUp};
    makeUp_ = wantedMakeUp;

    std::array<float, quantumFrames> gains{};
    for (std::size_t first = 0; first < quantumFrames; first += stepFrames) {
        follow(bus, first, curve, speeds);
        const double decibels =
            reduction_ + makeUp.from + static_cast<double>(first + stepFrames) * makeUp.step();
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
    reduction_ =
        std::clamp(curve.reductionAt(20 * std::log10(std::ranges::max(peaks_))),
                   reduction_ - mostChange(speeds.attack), reduction_ + mostChange(speeds.release));
}

} // namespace scenesound::core
