#pragma once

#include "renderer/flow/block.h"
#include "renderer/layout/output_layout.h"
#include "renderer/media/pacing.h"

#include <scenesound/choices.h>

#include <vector>

namespace scenesound::core {

/// What every back end is told.
struct MixSettings {
    BlockFormat format;
    OutputLayout layout;
    Propagation propagation;
    bool hasLimiter = true;

    /// That mix, the audio thread included. The samples are the same for any number.
    std::size_t threads = 1;

    /// Each voice passes through these, in order.
    std::vector<StageFactory> stages;

    // For the OpenAL back end.

    Pacing pacing = Pacing::Offline;
    double sourceQueue = 0.04; ///< In seconds. Live, it is how late a buffer may be.
};

} // namespace scenesound::core
