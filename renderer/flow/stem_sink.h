#pragma once

#include "renderer/dsp/bus.h"

namespace scenesound::core {

class Placement;

/// Takes a mix for headphones in its parts, before any head has filtered them. The mixer must have
/// one thread.
class StemSink {
public:
    virtual ~StemSink() = default;

    /// A block of a voice that has ears of its own, with its gain.
    virtual void takeVoice(const Placement& voice, std::span<const float> samples) = 0;

    /// The sum of all other voices, in the sections of the Spatializer. It ends the block.
    virtual void takeBus(const Bus& bus) = 0;
};

} // namespace scenesound::core
