#include "renderer/dsp/predelay.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <utility>

namespace scenesound::core {

Predelay::Predelay(double rate)
    : rate_(rate), ring_(std::bit_ceil(static_cast<std::size_t>(longest * rate) + 1))
{
}

void Predelay::aim(double seconds) noexcept
{
    wanted_ = static_cast<std::size_t>(std::min(seconds, longest) * rate_);
}

void Predelay::settle() noexcept
{
    delay_ = wanted_;
    formerShare_ = 0;
}

float Predelay::next(float sample) noexcept
{
    ring_[++newest_ & (ring_.size() - 1)] = sample;

    if (formerShare_ <= 0) {
        if (3 * std::max(wanted_, delay_) <= 4 * std::min(wanted_, delay_)) {
            return before(delay_);
        }
        formerDelay_ = std::exchange(delay_, wanted_);
        formerShare_ = 1;
    }

    constexpr double crossFade = 0.1;
    const float angle = std::numbers::pi_v<float> / 2 * formerShare_;
    formerShare_ -= static_cast<float>(1 / (crossFade * rate_));
    return std::sin(angle) * before(formerDelay_) + std::cos(angle) * before(delay_);
}

} // namespace scenesound::core
