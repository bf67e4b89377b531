#pragma once

#include "renderer/layout/speaker_array.h"

namespace scenesound::core {

/// How a signal leaves for one loudspeaker.
struct Outlet {
    std::size_t channel = 0;
    double gain = 1;
    std::size_t delay = 0; ///< In frames.
};

/// With its trim, and as much later and softer as makes it sound as far away as the farthest one.
Outlet alignedOutlet(const Loudspeaker& speaker, const SpeakerArray& array, double rate);

} // namespace scenesound::core
