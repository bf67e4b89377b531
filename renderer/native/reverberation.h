#pragma once

#include "renderer/flow/acoustic_state.h"
#include "renderer/flow/placement.h"

namespace scenesound::core {

/// The late sound of all voices in one Room: a Reverberator, heard from all round.
/// Made on the scene thread; used on the audio thread.
class Reverberation {
public:
    /// The spatializer must outlive it.
    Reverberation(Room room, const BlockFormat& format, const Spatializer& spatializer);

    void follow(const ReverberationState& state, const VoiceWorkspace& workspace) noexcept;

    /// Takes what the voices have sent to the bus, and adds what comes of it.
    void render(VoiceWorkspace& workspace, Bus& bus) noexcept;

private:
    Reverberator reverberator_;
    Bus outputs_;
    std::vector<Placement> placements_;
    std::size_t sendChannel_;
};

} // namespace scenesound::core
