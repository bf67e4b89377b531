#pragma once

#include "renderer/flow/block.h"
#include "renderer/layout/output_layout.h"
#include "renderer/media/pacing.h"

#include <scenesound/choices.h>

#include <memory>
#include <vector>

namespace scenesound::core {

class HeadTracker;
class MixClock;
class Playlist;

/// Whether any part of the acoustics is asked for.
inline bool hearsShapes(const Propagation& propagation)
{
    return propagation.hasOcclusion || propagation.hasReflections || propagation.hasReverberation;
}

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

    /// Either may be null.
    std::shared_ptr<HeadTracker> tracker;
    std::shared_ptr<Playlist> playlist;

    /// Is told how far the mixer has come. It may be null too.
    std::shared_ptr<MixClock> clock;

    /// In seconds after the load: where block 0 lies, for those three.
    double startTime = 0;

    Pacing pacing = Pacing::Offline;

    /// In seconds: how much sound a device may take at once.
    double deviceLatency = 0;

    /// In seconds, for the OpenAL back end. Live, it is how late a buffer may be.
    double sourceQueue = 0.04;
};

} // namespace scenesound::core
