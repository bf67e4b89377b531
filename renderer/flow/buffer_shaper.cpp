#include "renderer/flow/buffer_shaper.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// From 0 at or before time 0 to 1 at `fadeDuration`.
double risingFade(double time) noexcept
{
    if (time >= fadeDuration) {
        return 1;
    }
    return time <= 0 ? 0 : (1 - std::cos(std::numbers::pi * time / fadeDuration)) / 2;
}

} // namespace

BufferShaper::BufferShaper(double opensAt, bool keepsAttack)
    : opensAt_(opensAt), keepsAttack_(keepsAttack)
{
}

void BufferShaper::closeBy(double time) noexcept
{
    closedAt_ = std::min(closedAt_, std::max(time, span_.end + fadeDuration));
}

bool BufferShaper::advance(EmissionSpan span) noexcept
{
    constexpr double tolerance = 1e-6;
    const bool isFirstBlock = span_.end == -infinity;
    if (isFirstBlock && span.start > opensAt_ + tolerance) {
        opensAt_ = span.start;
        keepsAttack_ = false;
    }
    span_ = span;

    // The resampler rings a little ahead of an attack.
    const double firstSound = keepsAttack_ ? opensAt_ - fadeDuration : opensAt_;
    return span.end > firstSound && span.start < closedAt_;
}

AudioBlock BufferShaper::shape(std::span<float> samples, double mediaTime) const noexcept
{
    const bool isOpening = !keepsAttack_ && span_.start < opensAt_ + fadeDuration;
    const bool isClosing = span_.end > closedAt_ - fadeDuration;

    if (isOpening || isClosing) {
        const double step = (span_.end - span_.start) / static_cast<double>(samples.size());
        for (std::size_t frame = 0; frame < samples.size(); ++frame) {
            const double time = span_.start + static_cast<double>(frame) * step;
            const double opening = isOpening ? risingFade(time - opensAt_) : 1;
            samples[frame] *= static_cast<float>(opening * risingFade(closedAt_ - time));
        }
    }
    return {samples, mediaTime};
}

} // namespace scenesound::core
