#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/dsp/crew.h"
#include "renderer/dsp/limiter.h"
#include "renderer/dsp/spsc_queue.h"
#include "renderer/native/ear_ranking.h"
#include "renderer/native/mix_lane.h"
#include "renderer/planning/block_plan.h"

namespace scenesound::core {

/// The audio thread's half of the native back end. It runs the voices as the plans say and sums
/// them, with helper threads if the settings ask for them. It never allocates, frees or locks, and
/// waits for nothing but a helper that is at work: where a plan is late, the voices carry on.
class Mixer {
public:
    /// Of the threads that mix, as debuggers and profilers show it.
    static constexpr const char* threadName = "scenesound-mix";

    Mixer(const MixSettings& settings, SpscQueue<BlockPlan>& plans);

    [[nodiscard]] const BlockFormat& format() const { return format_; }
    [[nodiscard]] const Spatializer& spatializer() const { return *spatializer_; }
    [[nodiscard]] const OutputChannels& channels() const { return spatializer_->channels; }
    [[nodiscard]] std::size_t samplesPerBlock() const { return format_.frames * channels().size(); }

    /// By how many frames the output lags behind the scene's clock.
    [[nodiscard]] std::size_t latency() const;

    /// Fills `samplesPerBlock()` samples with the next block. Audio thread.
    void render(std::span<float> interleaved) noexcept;

    /// The two halves of `render`. Between them the helpers are at work, and this thread is free to
    /// plan further blocks.
    void beginBlock() noexcept;
    void finishBlock(std::span<float> interleaved) noexcept;

    /// Those that the last block had; inaudible sounds have none. Audio thread.
    [[nodiscard]] std::size_t voiceCount() const;

    // These may be read on any thread.

    [[nodiscard]] std::int64_t renderedBlocks() const { return renderedBlocks_; }

    /// The blocks that had to be rendered without their plan.
    [[nodiscard]] std::int64_t unplannedBlocks() const { return unplannedBlocks_; }

    /// Whether any sample so far has been other than 0.
    [[nodiscard]] bool hasSounded() const { return hasSounded_; }

    /// The lowest gain that the limiter has applied.
    [[nodiscard]] double deepestLimiting() const { return deepestLimiting_; }

private:
    void takePlans() noexcept;
    void startAndStopVoices(BlockPlan& plan) noexcept;
    void rankContenders() noexcept;
    void renderLane(std::size_t lane, VoiceWorkspace& workspace) noexcept;

    SpscQueue<BlockPlan>& plans_;
    BlockFormat format_;
    std::shared_ptr<const Spatializer> spatializer_;

    std::vector<MixLane> lanes_;
    std::vector<VoiceWorkspace> workspaces_; ///< One for each thread.
    EarRanking ranking_;

    // Of the block that is under way.
    const BlockPlan* plan_ = nullptr;
    std::vector<std::size_t> busyLanes_;
    std::int64_t lastPlanned_ = -1;

    Bus sum_;
    FilterMatrix filters_;
    Bus output_;
    std::optional<Limiter> limiter_;

    std::atomic<std::int64_t> renderedBlocks_ = 0;
    std::atomic<std::int64_t> unplannedBlocks_ = 0;
    std::atomic<bool> hasSounded_ = false;
    std::atomic<double> deepestLimiting_ = 1;

    Crew crew_; ///< The last, so that its threads end first.
};

} // namespace scenesound::core
