#pragma once

#include "renderer/flow/acoustic_state.h"
#include "renderer/flow/echo_line.h"
#include "renderer/flow/placement.h"

namespace scenesound::core {

struct AcousticSetup {
    BandFilter::Pace pace;

    /// In seconds: no TapState has a longer one.
    double longestLag = 0;
};

/// All the ways of one voice among the scene's shapes. The straight one is filtered where it is.
/// Each of the others is a tap on an EchoLine, with a filter and a direction of its own, and so is
/// its part of each reverberation. Made on the scene thread; used on an audio thread.
class AcousticPaths {
public:
    /// The spatializer must outlive it.
    AcousticPaths(const AcousticSetup& setup, const ChannelRole& role, const BlockFormat& format,
                  const Spatializer& spatializer);

    /// Taps that are new fade in, and those that are no longer named fade out.
    void follow(const AcousticState& state, std::span<const TapState> taps,
                const VoiceWorkspace& workspace) noexcept;

    /// Takes the voice's block, which is in the sink's `nextBuffer()` if there is one, and gives
    /// what comes of it by the straight way.
    std::optional<AudioBlock> pass(std::optional<AudioBlock> block, const EmissionSpan& span,
                                   VoiceWorkspace& workspace) noexcept;

    /// Then adds all the rest to the sink.
    void render(VoiceWorkspace& workspace, Bus& bus) noexcept;

    /// Whether it would still sound without any input.
    [[nodiscard]] bool isRinging() const;

private:
    struct Tap {
        Tap(const Spatializer& spatializer, const ChannelRole& role)
            : placement(spatializer, role, 1)
        {
        }

        BandFilter filter;
        Placement placement;
        std::uint64_t id = 0;
        double lag = 0;
        std::optional<Room> room;

        // On the line: where the next block starts, and how far the last one went.
        std::optional<double> frame;
        std::optional<double> advance;
    };

    /// Null if it is new and all are in use.
    Tap* tapFor(const TapState& state, std::size_t likelyIndex) noexcept;

    [[nodiscard]] ReadPath advance(Tap& tap, double frames) const noexcept;
    void deliver(Tap& tap, std::span<float> samples, VoiceWorkspace& workspace,
                 Bus& bus) const noexcept;

    BandFilter::Pace pace_;
    BandFilter straight_;
    EchoLine line_;
    std::size_t firstSendChannel_;

    std::vector<Tap> taps_;
    std::vector<Tap*> order_; ///< Those in use come first.
    std::size_t tapsInUse_ = 0;

    float level_ = 0;
    float wantedLevel_ = 0;
    std::size_t blocksToLevel_ = 0;
    bool hasSounded_ = false;
    bool isFollowed_ = false; ///< Since the last block.
};

} // namespace scenesound::core
