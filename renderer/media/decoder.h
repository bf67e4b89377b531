#pragma once

#include "renderer/media/clip.h"

namespace scenesound::core {

/// Gives the samples of a file's sound, from any frame on. For one thread at a time.
class Decoder {
public:
    virtual ~Decoder() = default;

    /// Adds the `count` frames from `first` on to each channel; fewer where the sound ends or is
    /// too damaged to go on. Reading on from the last call is fastest.
    virtual void read(std::int64_t first, std::int64_t count, PlanarSamples& samples) = 0;
};

} // namespace scenesound::core
