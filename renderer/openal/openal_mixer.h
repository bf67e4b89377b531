#pragma once

#include "renderer/back_end/mixer.h"
#include "renderer/dsp/spsc_queue.h"
#include "renderer/openal/streamed_voice.h"
#include "renderer/planning/block_plan.h"

#include <unordered_map>

namespace scenesound::core {

/// The writer of the OpenAL back end: the one thread that renders with it follows the plans,
/// empties the queue of buffers into the sources and has OpenAL mix. It locks and allocates, as
/// OpenAL does.
///
/// The splits of a clip and its USEs stay in step as a group. Their sources are started by one
/// call, each reads its buffers by its number, and none ever runs dry: where a buffer is late a
/// silent one takes its number, and the late one is dropped.
class OpenAlMixer final : public Mixer {
public:
    /// The spatializer, the queue and the player, which may be null, must outlive it.
    OpenAlMixer(const MixSettings& settings, const Spatializer& spatializer,
                SpscQueue<BlockPlan>& plans, GraphPlayer* graph);
    OpenAlMixer(const OpenAlMixer&) = delete;
    OpenAlMixer& operator=(const OpenAlMixer&) = delete;
    ~OpenAlMixer() override;

    [[nodiscard]] std::size_t sourceQueueLatency() const override;
    [[nodiscard]] std::size_t tail() const override;
    [[nodiscard]] bool isRealTimeSafe() const override { return false; }
    [[nodiscard]] std::size_t voiceCount() const override { return voices_.size(); }

    /// How many of OpenAL's buffers have been made so far.
    [[nodiscard]] std::size_t bufferCount() const { return loopback_.bufferCount(); }

private:
    void reportOwnTrouble(Diagnostics& diagnostics) const override;
    [[nodiscard]] std::size_t ownLatency() const override;
    void mix(std::span<float> interleaved) noexcept override;

    void takePlans();
    void follow(BlockPlan& plan);
    void play(std::int64_t block, std::span<float> interleaved);
    void renderInSlices(std::span<float> interleaved);
    void writeBuffers(BufferQueue::Clock::time_point deadline);

    SpscQueue<BlockPlan>& plans_;
    BlockFormat bufferFormat_;
    std::int64_t planningBlocks_; ///< From a block's plan to the order for its buffers.
    std::int64_t queuedBlocks_;   ///< From there to its being played.

    Loopback loopback_;
    LevelTable levels_;
    SourceSurroundings surroundings_;

    std::list<StreamedVoice> voices_;
    std::unordered_map<const Voice*, StreamedVoice*> plannedVoices_;
    std::list<Voice> finished_;
    std::int64_t lastPlanned_ = -1;
    std::deque<BufferQueue::Clock::time_point> deadlines_; ///< Of the blocks that are on order.
    std::vector<ALuint> startingSources_;

    std::string failure_; ///< Written once, before `hasFailed_`.
    std::atomic<bool> hasFailed_ = false;

    std::optional<BufferQueue> queue_;
};

} // namespace scenesound::core
