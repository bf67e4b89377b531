#pragma once

#include "renderer/dsp/band_filter.h"
#include "renderer/dsp/reverberator.h"
#include "renderer/spatial/bearing.h"

namespace scenesound::core {

/// How one of a voice's side paths is to be heard by the end of a block.
struct TapState {
    BandWeights weights;
    std::uint64_t id = 0;

    /// In seconds: how much earlier its sound left the source than that of the straight way.
    double lag = 0;

    Eigen::Vector3f offset; ///< See Bearing.
    float fan = 0;
};

/// What the scene's shapes do to a voice by the end of a block.
struct AcousticState {
    BandWeights straight;    ///< On top of the voice's own gain.
    BandWeights reverberant; ///< Of the voice's sound times the level, as the taps' are.
    float level = 0;

    /// Its TapStates, among those of the plan.
    std::uint32_t firstTap = 0;
    std::uint32_t tapCount = 0;
};

/// The reverberation of the listener's place.
struct ReverberationState {
    Reverberator::Tuning tuning;

    // For each of the reverberator's outputs.
    std::array<Eigen::Vector3f, Reverberator::outputCount> directions;
    std::array<float, Reverberator::outputCount> gains{};
};

} // namespace scenesound::core
