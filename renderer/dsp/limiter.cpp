#include "renderer/dsp/limiter.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

// In seconds.
constexpr double lookAhead = 0.003;
constexpr double hold = 0.025;
constexpr double releaseTimeConstant = 0.06;

/// Within a thousandth of a decibel, the gain snaps back to exactly 1.
constexpr double nearlyOne = 0.9999;

std::size_t toFrameCount(double seconds, double rate)
{
    return static_cast<std::size_t>(std::ceil(seconds * rate));
}

} // namespace

Limiter::Limiter(double rate, std::size_t channels)
    : channels_(channels), recovery_(1 - std::exp(-1 / (releaseTimeConstant * rate))),
      delayed_(toFrameCount(lookAhead, rate) * channels),
      demands_(toFrameCount(lookAhead + hold, rate)), gains_(toFrameCount(lookAhead, rate) + 1, 1.0)
{
}

void Limiter::process(std::span<float> interleaved) noexcept
{
    // Counting, unlike searching, is done a vector at a time.
    int overs = 0;
    for (const float sample : interleaved) {
        overs += std::abs(sample) > 1 ? 1 : 0;
    }
    if (overs == 0 && framesUntilIdle_ == 0) {
        delay(interleaved);
        return;
    }

    for (std::size_t first = 0; first < interleaved.size(); first += channels_, ++frame_) {
        const std::span<float> frame = interleaved.subspan(first, channels_);

        float peak = 1;
        for (const float sample : frame) {
            peak = std::max(peak, std::abs(sample));
        }
        const double gain = peak > 1 || framesUntilIdle_ > 0 ? nextGain(1.0 / peak) : 1;
        position_ = position_ + 1 < gains_.size() ? position_ + 1 : 0;

        delay(frame);
        for (float& sample : frame) {
            sample = static_cast<float>(std::clamp(gain * sample, -1.0, 1.0)); // Against rounding.
        }
    }
}

void Limiter::delay(std::span<float> interleaved) noexcept
{
    while (!interleaved.empty()) {
        const std::size_t count = std::min(interleaved.size(), delayed_.size() - oldestDelayed_);
        std::swap_ranges(interleaved.data(), interleaved.data() + count, &delayed_[oldestDelayed_]);
        interleaved = interleaved.subspan(count);
        oldestDelayed_ = oldestDelayed_ + count < delayed_.size() ? oldestDelayed_ + count : 0;
    }
}

double Limiter::lowestHeldDemand(double demand) noexcept
{
    const auto at = [this](std::size_t index) -> Demand& {
        return demands_[(oldestDemand_ + index) % demands_.size()];
    };

    if (demandCount_ > 0 && at(0).frame + demands_.size() <= frame_) {
        oldestDemand_ = (oldestDemand_ + 1) % demands_.size();
        --demandCount_;
    }
    if (demand < 1) {
        while (demandCount_ > 0 && at(demandCount_ - 1).gain >= demand) {
            --demandCount_;
        }
        at(demandCount_++) = {frame_, demand};
    }
    return demandCount_ > 0 ? at(0).gain : 1;
}

double Limiter::nextGain(double demand) noexcept
{
    const double recovered = released_ > nearlyOne ? 1 : released_ + recovery_ * (1 - released_);
    released_ = std::min(recovered, lowestHeldDemand(demand));
    deepestGain_ = std::min(deepestGain_, released_);

    shortfall_ += gains_[position_] - released_;
    gains_[position_] = released_;

    framesUntilIdle_ = released_ < 1 ? gains_.size() : framesUntilIdle_ - 1;
    if (framesUntilIdle_ == 0) {
        shortfall_ = 0;
    }
    return 1 - shortfall_ / static_cast<double>(gains_.size());
}

} // namespace scenesound::core
