#pragma once

#include "renderer/tracking/head_tracker.h"
#include "renderer/tracking/tracker_address.h"

namespace scenesound::core {

/// Starts a thread that passes on all that a tracker sends, and that connects again whenever it has
/// to. Throws an Error if a port cannot be had.
std::jthread listenToTracker(const TrackerAddress& address, int sensor, HeadTracker& tracker);

} // namespace scenesound::core
