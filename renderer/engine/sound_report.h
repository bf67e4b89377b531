#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/engine/silence_reasons.h"
#include "renderer/engine/world.h"

namespace scenesound::core {

struct SplitReport {
    std::size_t channel = 0;
    Vector3 position;
    Vector3 velocity;
    double distance = 0;
    double gain = 0;  ///< Intensity times attenuation.
    double scale = 1; ///< See MonoSplit.
    double delay = 0;
};

/// One Sound in one place, as it is at the moment. Sound that is on its way plays no part.
struct SoundReport {
    std::string name;
    std::string type;  ///< Such as "SpatialSound".
    std::string owner; ///< The name of the Inline or the instance that it comes from, or nothing.
    SourceLocation location;
    std::string url;
    std::string strategy;

    // Of the Sound's own location.
    Vector3 position;
    Vector3 velocity;

    // Of its loudest split.
    double distance = 0;
    double gain = 0;
    double delay = 0; ///< In seconds, for sound that leaves now.
    double dopplerFactor = 1;

    double sourceGain = 1; ///< Of its clip, of the node itself, and of plain gains that it feeds.
    bool isActive = false;

    /// Why it cannot be heard, or nothing if it can.
    std::string reason;

    std::vector<SplitReport> splits;
};

std::vector<SoundReport> reportSounds(const World& world, const Propagation& propagation);

/// The same for one who asks often: the reasons keep what they have learnt of the scene.
std::vector<SoundReport> reportSounds(const World& world, const Propagation& propagation,
                                      const SilenceReasons& reasons);

} // namespace scenesound::core
