#pragma once

#include "renderer/hosting/hosted_engine.h"

namespace scenesound::detail {

// As Engine has them.

std::vector<SoundPath> tracedPathsOf(core::HostedEngine& engine);
std::vector<double> reverberationTimesOf(core::HostedEngine& engine);

} // namespace scenesound::detail
