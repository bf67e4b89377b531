#pragma once

#include "renderer/back_end/mixer.h"
#include "renderer/dsp/crew.h"
#include "renderer/dsp/spsc_queue.h"
#include "renderer/native/ear_ranking.h"
#include "renderer/native/mix_lane.h"
#include "renderer/native/reverberation.h"
#include "renderer/planning/block_plan.h"

namespace scenesound::core {

/// The audio thread's half of the native back end. It runs the voices as the plans say and sums
/// them, with helper threads if the settings ask for them. It never allocates, frees or locks, and
/// waits for nothing but a helper that is at work: where a plan is late, the voices carry on.
class NativeMixer final : public Mixer {
public:
    /// All must outlive it but the settings. The player and the sink may be null.
    NativeMixer(const MixSettings& settings, const Spatializer& spatializer,
                SpscQueue<BlockPlan>& plans, GraphPlayer* graph, StemSink* stems = nullptr);

    [[nodiscard]] std::size_t tail() const override { return spatializer_.tail(); }
    [[nodiscard]] std::size_t voiceCount() const override;

private:
    void reportOwnTrouble(Diagnostics& diagnostics) const override;
    [[nodiscard]] std::size_t ownLatency() const override { return spatializer_.latency; }
    void startMixing() noexcept override;
    void mix(std::span<float> interleaved) noexcept override;
    void takePlans() noexcept;
    void startAndStopVoices(BlockPlan& plan) noexcept;
    void followAcoustics(const BlockPlan& plan) noexcept;
    void rankContenders() noexcept;
    void renderLane(std::size_t lane, VoiceWorkspace& workspace) noexcept;

    SpscQueue<BlockPlan>& plans_;
    const Spatializer& spatializer_;
    StemSink* stems_;

    std::vector<MixLane> lanes_;
    std::vector<VoiceWorkspace> workspaces_; ///< One for each thread.
    EarRanking ranking_;
    std::vector<Reverberation> reverberations_; ///< One for each Room, if they are asked for.

    // Of the block that is under way.
    const BlockPlan* plan_ = nullptr;
    std::vector<std::size_t> busyLanes_;
    std::int64_t lastPlanned_ = -1;

    Bus sum_;
    FilterMatrix filters_;
    Bus output_;

    Crew crew_; ///< The last, so that its threads end first.
};

} // namespace scenesound::core
