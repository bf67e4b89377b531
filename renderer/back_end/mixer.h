#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/dsp/limiter.h"
#include "renderer/spatial/bearing.h"
#include "scenegraph/diagnostics.h"

#include <atomic>
#include <optional>

namespace scenesound::core {

class GraphPlayer;
class SoundtrackPlayer;

/// The audio thread's half of a back end. It gives block after block, whether the plan of each has
/// come in time or not, adds the soundtrack, and guards the sum with the limiter.
class Mixer {
public:
    /// Of the threads that mix, as debuggers and profilers show it.
    static constexpr const char* threadName = "scenesound-mix";

    Mixer(const Mixer&) = delete;
    Mixer& operator=(const Mixer&) = delete;
    virtual ~Mixer();

    [[nodiscard]] const BlockFormat& format() const { return format_; }
    [[nodiscard]] const OutputChannels& channels() const { return channels_; }
    [[nodiscard]] std::size_t samplesPerBlock() const { return format_.frames * channels_.size(); }

    /// By how many frames the output lags behind the scene's clock.
    [[nodiscard]] std::size_t latency() const;

    /// How many of those are spent in the queues of OpenAL's sources.
    [[nodiscard]] virtual std::size_t sourceQueueLatency() const { return 0; }

    /// For how many frames the output rings on after the last voice.
    [[nodiscard]] virtual std::size_t tail() const { return 0; }

    /// Whether rendering never allocates, frees or locks.
    [[nodiscard]] virtual bool isRealTimeSafe() const { return true; }

    /// Fills `samplesPerBlock()` samples with the next block. Audio thread.
    void render(std::span<float> interleaved) noexcept;

    /// The two halves of `render`. Between them helpers may be at work, and this thread is free to
    /// plan further blocks.
    void beginBlock() noexcept;
    void finishBlock(std::span<float> interleaved) noexcept;

    /// Makes this the next block, for a mixer that begins late. Audio thread.
    void skipTo(std::int64_t block) noexcept { renderedBlocks_ = block; }

    /// Those that the last block had; inaudible sounds have none. Audio thread.
    [[nodiscard]] virtual std::size_t voiceCount() const { return 0; }

    /// Warns of what does not sound as meant. Throws an Error if the sound cannot be right. Scene
    /// thread.
    void reportTrouble(Diagnostics& diagnostics) const;

    /// Null without soundtracks.
    [[nodiscard]] const SoundtrackPlayer* soundtracks() const { return soundtracks_.get(); }

    // These are for any thread.

    /// A gain before the limiter. It is reached within a block.
    void setVolume(float volume) { wantedVolume_ = volume; }

    [[nodiscard]] std::int64_t renderedBlocks() const { return renderedBlocks_; }

    /// The blocks that had to be rendered without their plan.
    [[nodiscard]] std::int64_t unplannedBlocks() const { return unplannedBlocks_; }

    /// How often silence has begun to stand in for samples that were late.
    [[nodiscard]] std::size_t underruns() const { return underruns_; }

    /// Whether any sample so far has been other than 0.
    [[nodiscard]] bool hasSounded() const { return hasSounded_; }

    /// The lowest gain that the limiter has applied.
    [[nodiscard]] double deepestLimiting() const { return deepestLimiting_; }

protected:
    /// The player, if there is one, must outlive it, and is played before each block.
    explicit Mixer(const MixSettings& settings, GraphPlayer* graph = nullptr);

    /// For the block that is under way.
    [[nodiscard]] const HeadTurn& headTurn() const { return headTurn_; }

    void countUnplannedBlock() noexcept { ++unplannedBlocks_; }
    void countUnderrun() noexcept { ++underruns_; }

private:
    virtual void reportOwnTrouble(Diagnostics& /*diagnostics*/) const {}

    /// Sets helpers to work on the block.
    virtual void startMixing() noexcept {}

    /// Gives block number `renderedBlocks()`, as it is before the limiter.
    virtual void mix(std::span<float> interleaved) noexcept = 0;

    /// In frames, without the limiter's.
    [[nodiscard]] virtual std::size_t ownLatency() const { return 0; }

    /// In seconds after the load: the moment at which the block that is under way starts.
    [[nodiscard]] double heardTime() const noexcept;

    void applyVolume(std::span<float> interleaved) noexcept;

    BlockFormat format_;
    GraphPlayer* graph_;
    OutputChannels channels_;
    double startTime_;
    std::shared_ptr<HeadTracker> tracker_;
    std::shared_ptr<MixClock> clock_;
    HeadTurn headTurn_;
    std::unique_ptr<SoundtrackPlayer> soundtracks_;
    std::optional<Limiter> limiter_;
    std::atomic<float> wantedVolume_ = 1;
    float volume_ = 1;

    std::atomic<std::int64_t> renderedBlocks_ = 0;
    std::atomic<std::int64_t> unplannedBlocks_ = 0;
    std::atomic<std::size_t> underruns_ = 0;
    std::atomic<bool> hasSounded_ = false;
    std::atomic<double> deepestLimiting_ = 1;
};

} // namespace scenesound::core
