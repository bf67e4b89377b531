#include "renderer/dsp/delay_line.h"

#include "renderer/dsp/resampler.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace scenesound::core {

namespace {

/// In frames a frame. It shifts the pitch by two semitones.
constexpr double fastestDelayGlide = 0.125;

} // namespace

DelayLine::DelayLine(double longestDelay)
    : ring_(lengthFor(longestDelay)),
      stretch_(Resampler::forRatio(1).inputLength({1, 1 + fastestDelayGlide}, quantumFrames) + 1),
      faded_(quantumFrames)
{
}

std::size_t DelayLine::lengthFor(double longestDelay)
{
    return std::bit_ceil(static_cast<std::size_t>(longestDelay) + 2 * quantumFrames);
}

void DelayLine::process(std::span<float> samples, Sweep delay) noexcept
{
    std::ranges::copy(samples, &ring_[start_]);

    if (std::abs(delay.step()) <= fastestDelayGlide) {
        read(delay, samples);
    } else {
        read({delay.from, delay.from}, faded_);
        read({delay.to, delay.to}, samples);
        for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
            const float share = static_cast<float>(frame) / quantumFrames;
            samples[frame] =
                std::lerp(faded_[frame], samples[frame], share * share * (3 - 2 * share));
        }
    }
    start_ = (start_ + quantumFrames) & (ring_.size() - 1);
}

void DelayLine::read(Sweep delay, std::span<float> output) noexcept
{
    const auto copyFrom = [this](std::int64_t frame, std::span<float> part) {
        for (float& sample : part) {
            sample = at(frame++);
        }
    };

    const Resampler& resampler = Resampler::forRatio(1);
    const auto reach = static_cast<std::int64_t>(resampler.lookBack());
    if (delay.isSteady() && std::abs(delay.to - std::round(delay.to)) < 1e-6) {
        copyFrom(-std::llround(delay.to), output);
    } else if (std::min(delay.from, delay.to) <= static_cast<double>(reach + 1)) {
        readNearby(delay, output);
    } else {
        const double whole = std::ceil(delay.from);
        copyFrom(-std::llround(whole) - reach, stretch_);
        resampler.process({stretch_}, {whole - delay.from, 1 - delay.step()}, output);
    }
}

/// The resampler would need frames that have not come yet, so this is Lagrange's cubic.
void DelayLine::readNearby(Sweep delay, std::span<float> output) const noexcept
{
    for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
        const double behind = delay.from + static_cast<double>(frame) * delay.step();
        const double nearest = std::max(std::floor(behind) - 1, 0.0);
        const std::int64_t newest = static_cast<std::int64_t>(frame) - std::llround(nearest);
        const double x = behind - nearest;
        output[frame] = static_cast<float>(
            (at(newest - 3) * x - at(newest) * (x - 3)) * (x - 1) * (x - 2) / 6 +
            (at(newest - 1) * (x - 2) - at(newest - 2) * (x - 1)) * x * (x - 3) / 2);
    }
}

} // namespace scenesound::core
