#include "renderer/flow/mix_sink.h"

#include <cmath>
#include <utility>

namespace scenesound::core {

MixSink::MixSink(std::size_t frames, std::size_t channels)
    : frames_(frames), stride_(paddedForKernels(frames)), blocks_(groupSize * stride_),
      channels_(channels)
{
}

std::span<float> MixSink::nextBuffer() noexcept
{
    return std::span(blocks_).subspan(waitingBlocks_ * stride_, frames_);
}

void MixSink::add(const AudioBlock& block, const GainRamps& gains, Bus& bus) noexcept
{
    const float perFrame = 1 / static_cast<float>(frames_);
    for (std::size_t index = 0; index < gains.before.size(); ++index) {
        const float before = gains.scaleBefore * gains.before[index];
        const float after = gains.scaleAfter * gains.after[index];

        // Which gains are 0 is hard to predict, so each is written and only then counted or not.
        Channel& channel = channels_[gains.firstChannel + index];
        channel.feeds[channel.count] = {block.samples.data(), before, (after - before) * perFrame};
        channel.count += std::abs(before) + std::abs(after) > 0 ? 1U : 0U;
    }
    if (++waitingBlocks_ == groupSize) {
        flush(bus);
    }
}

void MixSink::flush(Bus& bus) noexcept
{
    for (std::size_t index = 0; index < channels_.size(); ++index) {
        if (Channel& channel = channels_[index]; channel.count > 0) {
            kernels().mix({channel.feeds.data(), std::exchange(channel.count, 0)}, bus.open(index));
        }
    }
    waitingBlocks_ = 0;
}

} // namespace scenesound::core
