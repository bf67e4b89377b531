#pragma once

#include "renderer/dsp/bus.h"
#include "renderer/dsp/kernels.h"
#include "renderer/flow/block.h"

namespace scenesound::core {

/// Gains for a run of a bus's channels. Over a block, each goes evenly from `before` to `after`.
struct GainRamps {
    std::size_t firstChannel = 0;
    std::span<const float> before;
    std::span<const float> after;
    float scaleBefore = 1;
    float scaleAfter = 1;
};

/// The end of the flow graph: it sums the blocks of voices into a bus. It gathers several and then
/// mixes them at once, each only into the channels that it has a gain for.
/// Made on the scene thread; used by one of the audio threads.
class MixSink {
public:
    MixSink(std::size_t frames, std::size_t channels);

    /// Where the next voice is to put its block: aligned, and padded for the kernels.
    [[nodiscard]] std::span<float> nextBuffer() noexcept;

    /// Takes the block in `nextBuffer()`. All up to the next `flush` must be for the same bus.
    void add(const AudioBlock& block, const GainRamps& gains, Bus& bus) noexcept;

    /// Mixes the blocks that are still waiting.
    void flush(Bus& bus) noexcept;

private:
    /// So many blocks fit the processor's first cache, with room for the resampler.
    static constexpr std::size_t groupSize = 12;

    struct Channel {
        std::size_t count = 0;
        std::array<Feed, groupSize> feeds;
    };

    std::size_t frames_;
    std::size_t stride_;
    AlignedBuffer blocks_;
    std::size_t waitingBlocks_ = 0;
    std::vector<Channel> channels_;
};

} // namespace scenesound::core
