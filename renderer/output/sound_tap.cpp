#include "renderer/output/sound_tap.h"

namespace scenesound::core {

SoundTap::SoundTap(Mixer& mixer, std::optional<double> ringDuration)
    : mixer_(mixer), cutter_(mixer.samplesPerBlock())
{
    if (ringDuration) {
        ahead_.emplace(mixer, *ringDuration);
    }
}

void SoundTap::open(std::int64_t firstAudibleFrame)
{
    firstAudibleFrame_ = firstAudibleFrame;
    if (ahead_) {
        ahead_->start();
    }
    hasFadedOut_ = false;
    isOpen_ = true;
}

double SoundTap::ringDelay() const
{
    return ahead_ ? mixer_.format().startOf(ahead_->ringBlocks()) : 0;
}

void SoundTap::draw(std::span<float> interleaved, Patience patience) noexcept
{
    const std::size_t channels = mixer_.channels().size();
    const std::size_t frames = interleaved.size() / channels;

    // One long draw is forgotten within some seconds.
    const double duration = static_cast<double>(frames) / mixer_.format().rate;
    longestDraw_ = std::max(duration, longestDraw_ * (1 - std::min(duration / 10, 1.0)));

    const bool isOpen = isOpen_;
    if (isOpen && !gain_) {
        gain_ = 1;
    }

    std::size_t audibleFrames = frames;
    if (!isOpen) {
        const double fadeLeft = gain_.value_or(0) * fadeDuration * mixer_.format().rate;
        audibleFrames = std::min(frames, static_cast<std::size_t>(std::ceil(fadeLeft)));
    }

    const std::span<float> audible = interleaved.first(audibleFrames * channels);
    const std::span<float> missing =
        cutter_.read(audible, [&](std::span<float> block) { return fill(block, patience); });
    std::ranges::fill(interleaved.subspan(audible.size() - missing.size()), 0.0F);

    if (gain_) {
        const auto drawn = static_cast<std::int64_t>((audible.size() - missing.size()) / channels);
        const auto muted = static_cast<std::size_t>(std::clamp<std::int64_t>(
            firstAudibleFrame_ - drawnFrames_, 0, static_cast<std::int64_t>(audibleFrames)));
        fade(audible.first(muted * channels), 0);
        fade(audible.subspan(muted * channels), isOpen ? 1 : 0);
        drawnFrames_ += drawn;
    }
    hasFadedOut_ = !isOpen && gain_.value_or(0) == 0;
}

bool SoundTap::fill(std::span<float> block, Patience patience) noexcept
{
    if (!ahead_) {
        mixer_.render(block);
        return true;
    }

    while (patience == Patience::Waits && ahead_->front().empty()) {
        std::this_thread::sleep_for(ringPollingInterval);
    }
    isFlowing_ = isFlowing_ || patience == Patience::Waits || ahead_->isFull();
    if (!isFlowing_) {
        return false;
    }

    const std::span<const float> next = ahead_->front();
    if (next.empty()) {
        ++underruns_;
        isFlowing_ = false;
        return false;
    }
    std::ranges::copy(next, block.begin());
    ahead_->pop();
    return true;
}

void SoundTap::fade(std::span<float> interleaved, float target) noexcept
{
    const std::size_t channels = mixer_.channels().size();
    const auto step = static_cast<float>(1 / (fadeDuration * mixer_.format().rate));
    for (std::size_t first = 0; first < interleaved.size() && (*gain_ != target || target == 0);
         first += channels) {
        gain_ = std::clamp(target, *gain_ - step, *gain_ + step);
        for (float& sample : interleaved.subspan(first, channels)) {
            sample *= *gain_;
        }
    }
}

} // namespace scenesound::core
