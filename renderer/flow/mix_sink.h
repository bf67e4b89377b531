#pragma once

#include "renderer/dsp/kernels.h"
#include "renderer/flow/block.h"

namespace scenesound {

/// The end of the flow graph: it sums the blocks of all voices into the output's channels.
/// Made on the scene thread; used on the audio thread.
class MixSink {
public:
    MixSink(std::size_t frames, std::size_t channels);

    /// Where the next voice is to put its block: aligned, and padded for the kernels.
    [[nodiscard]] std::span<float> nextBuffer() noexcept;

    /// Takes the block in `nextBuffer()`, with a gain for each channel that runs evenly from
    /// `gainsBefore` to `gainsAfter`.
    void add(const AudioBlock& block, std::span<const float> gainsBefore,
             std::span<const float> gainsAfter) noexcept;

    /// Hands over the sum of the blocks since the last call.
    void drain(std::span<float> interleaved) noexcept;

private:
    void mixWaitingVoices() noexcept;

    std::size_t frames_;
    std::size_t stride_;
    AlignedBuffer voices_;
    std::size_t waitingVoices_ = 0;
    std::vector<GroupGains> gains_; ///< One for each channel.
    AlignedBuffer channels_;
};

} // namespace scenesound
