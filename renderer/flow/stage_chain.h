#pragma once

#include "renderer/flow/buffer_shaper.h"
#include "renderer/flow/demultiplexer.h"
#include "renderer/flow/inserted_stages.h"

namespace scenesound::core {

/// One channel of one run of a clip. Times are those of emission.
struct ChainSetup {
    std::shared_ptr<Clip> clip;
    std::size_t channel = 0;
    Direction direction = Direction::Forwards;
    MediaClock clock;
    double opensAt = 0;
    bool keepsAttack = false;
    std::vector<std::unique_ptr<Stage>> stages;
    const AirFilters* air = nullptr; ///< If the air absorbs. They must outlive the chain.
};

/// How a voice ends, as far as that is known.
struct VoiceEnding {
    double closedAt = 0;       ///< The time of emission by which it has faded out.
    std::int64_t endFrame = 0; ///< Where its clip runs out.
};

/// The stages of the flow graph that every back end has: demultiplexer, inserted stages, sound
/// delay, air and buffer shaper. Made and destroyed on the scene thread; used by one audio thread
/// at a time.
class StageChain {
public:
    StageChain(ChainSetup setup, double firstEmissionTime, const BlockFormat& format);
    StageChain(const StageChain&) = delete;
    StageChain& operator=(const StageChain&) = delete;
    ~StageChain() = default;

    void end(const VoiceEnding& ending) noexcept;

    /// Has it silent from `time` on, or from as soon after as a whole fade allows.
    void closeBy(double time) noexcept { shaper_.closeBy(time); }

    [[nodiscard]] bool hasClosed() const { return shaper_.hasClosed(); }

    /// The clip's pitch changes within the next block.
    void changeClock(const MediaClock& clock) noexcept { delay_.changeClock(clock); }

    [[nodiscard]] bool hasAir() const { return air_ != nullptr; }

    /// In metres: how far the sound has come by the end of the next block. Only with air.
    void setDistance(float distance) noexcept { air_->setLength(distance); }

    /// Gives the block that left the source over that span, in `buffer`, which must be aligned and
    /// padded for the kernels. There is none, and the buffer is left alone, if it would be silent.
    std::optional<AudioBlock> emit(const EmissionSpan& span, DelayScratch& scratch,
                                   std::span<float> buffer) noexcept;

    void prefetchReader() const noexcept { demultiplexer_.prefetchReader(); }
    void prefetchSamples() const noexcept { delay_.prefetch(); }

private:
    double clipRate_;
    Demultiplexer demultiplexer_;
    std::unique_ptr<InsertedStages> insertedStages_;
    SoundDelay delay_;
    std::unique_ptr<AirPath> air_;
    BufferShaper shaper_;
};

/// The stages that the factories make for a voice.
std::vector<std::unique_ptr<Stage>> makeStages(std::span<const StageFactory> factories,
                                               const StageContext& context);

} // namespace scenesound::core
