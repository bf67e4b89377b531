#include "renderer/flow/mix_sink.h"

#include <algorithm>

namespace scenesound {

MixSink::MixSink(std::size_t frames, std::size_t channels)
    : frames_(frames), stride_(paddedForKernels(frames)), voices_(mixGroupSize * stride_),
      gains_(channels), channels_(channels * stride_)
{
}

std::span<float> MixSink::nextBuffer() noexcept
{
    return std::span(voices_).subspan(waitingVoices_ * stride_, frames_);
}

void MixSink::add(const AudioBlock& block, std::span<const float> gainsBefore,
                  std::span<const float> gainsAfter) noexcept
{
    const float perFrame = 1 / static_cast<float>(block.samples.size());
    for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
        gains_[channel].start[waitingVoices_] = gainsBefore[channel];
        gains_[channel].step[waitingVoices_] =
            (gainsAfter[channel] - gainsBefore[channel]) * perFrame;
    }
    if (++waitingVoices_ == mixGroupSize) {
        mixWaitingVoices();
    }
}

void MixSink::drain(std::span<float> interleaved) noexcept
{
    if (waitingVoices_ > 0) {
        std::ranges::fill(std::span(voices_).subspan(waitingVoices_ * stride_), 0.0F);
        mixWaitingVoices();
    }

    const std::size_t channelCount = gains_.size();
    for (std::size_t channel = 0; channel < channelCount; ++channel) {
        for (std::size_t frame = 0; frame < frames_; ++frame) {
            interleaved[frame * channelCount + channel] = channels_[channel * stride_ + frame];
        }
    }
    std::ranges::fill(channels_, 0.0F);
}

void MixSink::mixWaitingVoices() noexcept
{
    for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
        kernels().mixGroup(voices_, gains_[channel],
                           std::span(channels_).subspan(channel * stride_, stride_));
    }
    waitingVoices_ = 0;
}

} // namespace scenesound
