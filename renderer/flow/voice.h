#pragma once

#include "renderer/flow/acoustic_paths.h"
#include "renderer/flow/stage_chain.h"

namespace scenesound::core {

struct VoiceSetup {
    ChainSetup chain;
    ChannelRole role;
    std::size_t lane = 0;                     ///< The group that it is mixed with.
    const AcousticSetup* acoustics = nullptr; ///< If it is heard among the scene's shapes.
};

/// How a voice is to be heard by the end of a block.
struct VoiceState {
    DelayCurve delay;
    float gain = 0;
    Bearing bearing;
};

/// One channel of one run of a clip, on one unbroken way to the listener: a chain of stages, and
/// the placement that leads it into the native mix. A back end with a sink of its own takes the
/// chain.
///
/// Made and destroyed on the scene thread. All in between is for one audio thread at a time.
class alignas(cacheLineSize) Voice {
public:
    Voice(VoiceSetup setup, double firstEmissionTime, const VoiceState& firstState,
          const BlockFormat& format, const Spatializer& spatializer);

    /// Any thread.
    [[nodiscard]] std::size_t lane() const { return lane_; }

    [[nodiscard]] StageChain& chain() { return chain_; }
    [[nodiscard]] Placement& placement() { return placement_; }

    /// Only if it was set up with acoustics.
    [[nodiscard]] AcousticPaths& paths() { return *paths_; }

    /// Takes its part of the plan of block `planned`.
    void follow(const VoiceState& state, std::int64_t planned,
                const VoiceWorkspace& workspace) noexcept;

    /// Fades out now. Nobody will speak to this voice again.
    void release() noexcept;

    [[nodiscard]] bool isReleased() const { return isReleased_; }

    [[nodiscard]] bool isFinished() const
    {
        return isReleased_ && chain_.hasClosed() && !placement_.isRinging() &&
               !(paths_ && paths_->isRinging());
    }

    /// `lastPlanned` is the latest block whose plan has come.
    void render(std::int64_t block, std::int64_t lastPlanned, VoiceWorkspace& workspace,
                Bus& bus) noexcept;

    /// These ask for its own memory, and for the samples that its next block is likely to read.
    void prefetchParts(Hops /*hops*/) const noexcept
    {
        chain_.prefetchReader();
        placement_.prefetchGains();
    }

    void prefetchSamples() const noexcept { chain_.prefetchSamples(); }

private:
    std::size_t lane_;
    DelayTrack track_;
    StageChain chain_;
    Placement placement_;
    std::unique_ptr<AcousticPaths> paths_;
    std::int64_t lastFollowed_ = -1;
    bool isReleased_ = false;
};

} // namespace scenesound::core
