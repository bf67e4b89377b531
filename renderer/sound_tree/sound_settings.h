#pragma once

#include "renderer/sound_tree/ellipsoids.h"
#include "strategies/split_selector.h"

namespace scenesound::core {

/// How a scene is reduced to sound, whatever the back end.
struct SoundSettings {
    Falloff falloff = Falloff::Standard;
    SplitSelector splits;

    /// Over how many steps a velocity is averaged.
    std::size_t velocitySteps = 4;

    /// The most Sounds that play at once. The channels of one Sound count as one.
    std::optional<std::size_t> maxVoices;
};

} // namespace scenesound::core
