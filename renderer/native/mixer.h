#pragma once

#include "renderer/dsp/limiter.h"
#include "renderer/dsp/spsc_queue.h"
#include "renderer/native/block_plan.h"
#include "renderer/native/native_settings.h"

namespace scenesound {

/// The audio thread's half of the native back end. It runs the voices as the plans say and sums
/// them. It never allocates, frees, locks or waits: where a plan is late, the voices carry on.
class Mixer {
public:
    Mixer(const NativeSettings& settings, SpscQueue<BlockPlan>& plans);

    [[nodiscard]] const BlockFormat& format() const { return workspace_.format; }
    [[nodiscard]] const ChannelLayout& channels() const { return channels_; }
    [[nodiscard]] std::size_t samplesPerBlock() const { return format().frames * channels_.size(); }

    /// By how many frames the output lags behind the scene's clock.
    [[nodiscard]] std::size_t latency() const { return limiter_ ? limiter_->latency() : 0; }

    /// Fills `samplesPerBlock()` samples with the next block. Audio thread.
    void render(std::span<float> interleaved) noexcept;

    /// Those that the last block had; inaudible sounds have none. Audio thread.
    [[nodiscard]] std::size_t voiceCount() const { return voices_.size(); }

    // These may be read on any thread.

    [[nodiscard]] std::int64_t renderedBlocks() const { return renderedBlocks_; }

    /// The blocks that had to be rendered without their plan.
    [[nodiscard]] std::int64_t unplannedBlocks() const { return unplannedBlocks_; }

    /// Whether any sample so far has been other than 0.
    [[nodiscard]] bool hasSounded() const { return hasSounded_; }

    /// The lowest gain that the limiter has applied.
    [[nodiscard]] double deepestLimiting() const { return deepestLimiting_; }

private:
    void follow(BlockPlan& plan) noexcept;

    SpscQueue<BlockPlan>& plans_;
    std::unique_ptr<Panner> panner_;
    ChannelLayout channels_;
    VoiceWorkspace workspace_;
    std::optional<Limiter> limiter_;

    std::list<Voice> voices_;
    std::list<Voice> finished_;
    std::int64_t lastPlanned_ = -1;

    std::atomic<std::int64_t> renderedBlocks_ = 0;
    std::atomic<std::int64_t> unplannedBlocks_ = 0;
    std::atomic<bool> hasSounded_ = false;
    std::atomic<double> deepestLimiting_ = 1;
};

} // namespace scenesound
