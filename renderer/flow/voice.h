#pragma once

#include "renderer/flow/buffer_shaper.h"
#include "renderer/flow/demultiplexer.h"
#include "renderer/flow/inserted_stages.h"
#include "renderer/flow/mix_sink.h"
#include "renderer/spatial/panner.h"

namespace scenesound {

/// What a voice plays. Times are those of emission.
struct VoiceSetup {
    std::shared_ptr<Clip> clip;
    std::size_t channel = 0;
    Direction direction = Direction::Forwards;
    MediaClock clock;
    double opensAt = 0;
    bool keepsAttack = false;
    std::vector<std::unique_ptr<Stage>> stages;
};

/// How a voice is to be heard by the end of a block.
struct VoiceState {
    DelayCurve delay;
    float gain = 0;
    Bearing bearing;
};

/// How a voice ends, as far as that is known.
struct VoiceEnding {
    double closedAt = 0;       ///< The time of emission by which it has faded out.
    std::int64_t endFrame = 0; ///< Where its clip runs out.
};

/// All that the voices of one thread share.
struct VoiceWorkspace {
    VoiceWorkspace(const BlockFormat& blockFormat, const Panner& outputPanner);

    BlockFormat format;
    const Panner& panner;
    std::size_t rampBlocks;
    DelayScratch scratch;
    MixSink sink;
    std::vector<float> gainsBefore;
};

/// One channel of one run of a clip, on one unbroken way to the listener: a chain of
/// demultiplexer, inserted stages, sound delay and buffer shaper that ends in the sink.
///
/// Made and destroyed on the scene thread. All in between is for the audio thread.
class Voice {
public:
    Voice(VoiceSetup setup, double firstEmissionTime, const DelayCurve& firstDelay,
          const BlockFormat& format, std::size_t outputChannels);
    Voice(const Voice&) = delete;
    Voice& operator=(const Voice&) = delete;
    ~Voice() = default;

    /// Takes its part of the plan of block `planned`.
    void follow(const VoiceState& state, std::int64_t planned,
                const VoiceWorkspace& workspace) noexcept;

    void end(const VoiceEnding& ending) noexcept;

    /// Fades out now. Nobody will speak to this voice again.
    void release() noexcept;
    [[nodiscard]] bool isFinished() const { return isReleased_ && shaper_.hasClosed(); }

    /// `lastPlanned` is the latest block whose plan has come.
    void render(std::int64_t block, std::int64_t lastPlanned, VoiceWorkspace& workspace) noexcept;

    void prefetch() const noexcept { delay_.prefetch(); }

private:
    [[nodiscard]] std::span<float> gains() noexcept;
    [[nodiscard]] std::span<float> targetGains() noexcept;
    void advanceGains() noexcept;

    double clipRate_;
    Demultiplexer demultiplexer_;
    std::unique_ptr<InsertedStages> insertedStages_;
    SoundDelay delay_;
    BufferShaper shaper_;

    std::vector<float> gainPairs_; ///< The present gain of each output channel, then its target.
    std::size_t rampBlocksLeft_ = 0;
    std::int64_t lastFollowed_ = -1;
    bool isReleased_ = false;
};

} // namespace scenesound
