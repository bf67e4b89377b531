#pragma once

#include "renderer/sound_tree/ellipsoids.h"
#include "renderer/sound_tree/shard.h"
#include "strategies/split_selector.h"

#include <scenesound/streams.h>

namespace scenesound::core {

/// How a scene is reduced to sound, whatever the back end.
struct SoundSettings {
    Falloff falloff = Falloff::Standard;
    SplitSelector splits;

    /// Over how many steps a velocity is averaged.
    std::size_t velocitySteps = 4;

    /// The most Sounds that play at once. The channels of one Sound count as one.
    std::optional<std::size_t> maxVoices;

    /// The share of the Sounds that is heard.
    Shard shard;

    /// Whether the acoustics follow the scene's shapes, so that their animations matter too.
    bool hearsShapes = false;

    /// A back end puts its own in their place.
    ChannelLayout outputChannels{Speaker::FrontLeft, Speaker::FrontRight};

    std::vector<OutputStream> outputStreams;

    /// Null if none of them is.
    [[nodiscard]] const OutputStream* firstConnectedOf(const Strings& identifiers) const
    {
        for (const std::string& identifier : identifiers) {
            const auto found =
                std::ranges::find(outputStreams, identifier, &OutputStream::identifier);
            if (found != outputStreams.end()) {
                return &*found;
            }
        }
        return nullptr;
    }
};

} // namespace scenesound::core
