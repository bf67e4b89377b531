#pragma once

#include "renderer/flow/stage.h"
#include "renderer/layout/output_layout.h"

#include <vector>

namespace scenesound::core {

enum class Wavefront : std::uint8_t {
    Sphere,
    Ellipsoid, ///< The outer ellipsoid's shape. It has the speed of sound along its longest reach.
};

/// How sound travels.
struct Propagation {
    bool hasDelay = true;
    bool hasDoppler = true;
    double speedOfSound = 343; ///< Metres a second.
    Wavefront wavefront = Wavefront::Sphere;
};

struct MixSettings {
    BlockFormat format;
    OutputLayout layout;
    Propagation propagation;
    bool hasLimiter = true;

    /// That mix, the audio thread included. The samples are the same for any number.
    std::size_t threads = 1;

    /// Each voice passes through these, in order.
    std::vector<StageFactory> stages;
};

} // namespace scenesound::core
