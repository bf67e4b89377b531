#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/back_end/steps.h"
#include "renderer/planning/block_plan.h"
#include "renderer/planning/trajectory.h"
#include "renderer/sound_tree/ellipsoids.h"

namespace scenesound::core {

class AcousticPlanner;

/// The listener over one block.
struct ListenerPassage {
    Trajectory::Point atStart;
    Trajectory::Point atEnd;
    Matrix3 toLocal;     ///< Turns the world's directions into the listener's, at the block's end.
    double odometer = 0; ///< The metres from the first block to this one's end, jumps included.
    bool jumps = false;
    bool moves = false;
};

/// The block that is being planned, as every emitter needs to know it.
struct PlannedBlock {
    BlockPlan& plan;
    const MixSettings& settings;
    const Spatializer& spatializer;
    const std::optional<AirFilters>& air;
    LaneRoster& lanes;
    Falloff falloff;

    double start;
    double end;

    ListenerPassage listener;

    AcousticPlanner* acoustics; ///< Null if this listener hears no shapes.
};

/// Who listens.
struct Vantage {
    /// A stage of the audio graph, and not the viewer. It gets a Sound as it is, wherever that
    /// goes.
    bool isPickup = false;

    /// In seconds: how old the sound of an audio graph must be before this listener can read it.
    double leastGraphDelay = 0;

    /// What its mixer can make of the scene's shapes.
    enum class Shapes : std::uint8_t { Nothing, GainAndDirection, InFull };
    Shapes shapes = Shapes::Nothing;
};

/// The part of an emitter that has no history.
struct EmitterIdentity {
    std::string soundName;
    std::uint64_t soundId = 0;
    std::size_t channel = 0;
    double scale = 1;
    double share = 1; ///< See Sounding.
    ChannelRole role;
    bool isFannedOut = false;

    /// Without delay, Doppler and air if the sound is not spatialized.
    Propagation propagation;

    double leastGraphDelay = 0; ///< See Vantage.
};

} // namespace scenesound::core
