#pragma once

#include "renderer/sound_tree/sound_tree.h"

namespace scenesound::core {

/// A back end: it makes a SoundTree heard. It reads the tree's sources and listener and never
/// touches the scene graph. All calls are on the scene thread.
class SoundRenderer {
public:
    virtual ~SoundRenderer() = default;

    /// The tree is valid until `deinitialize`. It is first evaluated just before the first update.
    virtual void initialize(const SoundTree& tree) = 0;

    /// The tree has taken a step.
    virtual void processUpdate() = 0;

    virtual void deinitialize() = 0;

    /// Those that destinations and submixes of the audio graph are made for.
    [[nodiscard]] virtual ChannelLayout outputChannels() const
    {
        return SoundSettings().outputChannels;
    }

    /// In decibels.
    [[nodiscard]] virtual double reductionOf(const GraphNode& /*compressor*/) const { return 0; }
};

} // namespace scenesound::core
