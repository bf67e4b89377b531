#pragma once

#include "renderer/flow/buffer_shaper.h"
#include "renderer/flow/demultiplexer.h"
#include "renderer/flow/inserted_stages.h"
#include "renderer/flow/placement.h"

namespace scenesound::core {

/// What a voice plays. Times are those of emission.
struct VoiceSetup {
    std::shared_ptr<Clip> clip;
    std::size_t channel = 0;
    ChannelRole role;
    Direction direction = Direction::Forwards;
    MediaClock clock;
    double opensAt = 0;
    bool keepsAttack = false;
    std::size_t lane = 0; ///< The group that it is mixed with.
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

/// One channel of one run of a clip, on one unbroken way to the listener: a chain of
/// demultiplexer, inserted stages, sound delay, buffer shaper and placement that ends in the sink.
///
/// Made and destroyed on the scene thread. All in between is for one audio thread at a time.
class alignas(cacheLineSize) Voice {
public:
    Voice(VoiceSetup setup, double firstEmissionTime, const VoiceState& firstState,
          const BlockFormat& format, const Spatializer& spatializer);
    Voice(const Voice&) = delete;
    Voice& operator=(const Voice&) = delete;
    ~Voice() = default;

    /// Any thread.
    [[nodiscard]] std::size_t lane() const { return lane_; }

    [[nodiscard]] Placement& placement() { return placement_; }

    /// Takes its part of the plan of block `planned`.
    void follow(const VoiceState& state, std::int64_t planned,
                const VoiceWorkspace& workspace) noexcept;

    void end(const VoiceEnding& ending) noexcept;

    /// Fades out now. Nobody will speak to this voice again.
    void release() noexcept;
    [[nodiscard]] bool isReleased() const { return isReleased_; }

    [[nodiscard]] bool isFinished() const
    {
        return isReleased_ && shaper_.hasClosed() && !placement_.isRinging();
    }

    /// `lastPlanned` is the latest block whose plan has come.
    void render(std::int64_t block, std::int64_t lastPlanned, VoiceWorkspace& workspace,
                Bus& bus) noexcept;

    /// These ask for its own memory, and for the samples that its next block is likely to read.
    void prefetchParts(Hops /*hops*/) const noexcept
    {
        demultiplexer_.prefetchReader();
        placement_.prefetchGains();
    }
    void prefetchSamples() const noexcept { delay_.prefetch(); }

private:
    std::size_t lane_;
    double clipRate_;
    Demultiplexer demultiplexer_;
    std::unique_ptr<InsertedStages> insertedStages_;
    SoundDelay delay_;
    BufferShaper shaper_;
    Placement placement_;

    std::int64_t lastFollowed_ = -1;
    bool isReleased_ = false;
};

} // namespace scenesound::core
