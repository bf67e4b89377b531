#pragma once

#include "nodes/geometry.h"
#include "tests/support/scratch_directory.h"

namespace scenesound::core::test {

/// One looping source that flies to and fro on a straight line.
struct Flight {
    Vector3 from;
    Vector3 to;
    double period = 0;
    std::size_t clip = 0;
    double clipOffset = 0; ///< Seconds into the clip at time 0.

    [[nodiscard]] Vector3 positionAt(double time) const;
    [[nodiscard]] Vector3 velocityAt(double time) const;
};

/// The load that both mixers are given: sources at 5 to 25 m/s round a listener at the origin, all
/// audible, playing 16 different clips of noise at 44.1 kHz from different points.
struct Swarm {
    explicit Swarm(std::size_t voices);

    /// Each source has its own AudioClip, Transform, PositionInterpolator and TimeSensor.
    [[nodiscard]] std::filesystem::path writeScene(ScratchDirectory& scratch) const;

    std::vector<Signal> clips;
    std::vector<Flight> flights;

    // For the scene only.
    std::size_t distantSounds = 0; ///< They play too, but stand still and out of range.
    bool listenerWalks = false;
};

} // namespace scenesound::core::test
