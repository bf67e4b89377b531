#pragma once

#include "renderer/openal/loopback.h"

#include <Eigen/Core>

namespace scenesound::core {

/// How loud OpenAL's panner plays a source, by its direction. That varies by several decibels, and
/// with the version and the user's settings. So it is measured, for the gains to allow for it.
class LevelTable {
public:
    /// Plays a tone through the device, which must be silent otherwise.
    explicit LevelTable(Loopback& loopback);

    /// The amplitude of all channels together, for a source of gain 1. The direction has length 1.
    [[nodiscard]] float levelFrom(const Eigen::Vector3f& direction) const;

private:
    static constexpr int stepsInHalfTurn = 18;

    /// From the top to the bottom, and from behind round by the left to behind again.
    Eigen::Matrix<float, stepsInHalfTurn + 1, 2 * stepsInHalfTurn + 1> levels_;
};

} // namespace scenesound::core
