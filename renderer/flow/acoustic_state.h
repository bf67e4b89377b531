#pragma once

#include "renderer/dsp/band_filter.h"
#include "renderer/dsp/reverberator.h"
#include "renderer/spatial/bearing.h"

namespace scenesound::core {

/// There is a Reverberator for the listener's room, and one for the rooms beyond its openings.
enum class Room : std::uint8_t { Near, Far };
inline constexpr std::size_t roomCount = 2;

/// How one of a voice's side paths, or its part of a reverberation, is to be heard by the end of a
/// block.
struct TapState {
    BandWeights weights;
    std::uint64_t id = 0;

    /// In seconds: how much earlier its sound left the source than that of the straight way.
    double lag = 0;

    Eigen::Vector3f offset; ///< See Bearing.
    float fan = 0;

    /// With one, it goes there and has no direction.
    std::optional<Room> room = {};
};

/// What the scene's shapes do to a voice by the end of a block.
struct AcousticState {
    BandWeights straight; ///< On top of the voice's own gain.
    float level = 0;      ///< The gain of the voice's sound for the taps.

    /// Its TapStates, among those of the plan.
    std::uint32_t firstTap = 0;
    std::uint32_t tapCount = 0;
};

/// The reverberation of one Room.
struct ReverberationState {
    Reverberator::Tuning tuning;

    // For each of the reverberator's outputs.
    std::array<Eigen::Vector3f, Reverberator::outputCount> directions;
    std::array<float, Reverberator::outputCount> gains{};
};

} // namespace scenesound::core
