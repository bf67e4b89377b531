#pragma once

#include <scenesound/engine.h>

namespace scenesound::core::view {

/// Into the present window: the spectrum of each Analyser, from its minDecibels to its maxDecibels.
void showSpectra(const scenesound::Engine& engine);

} // namespace scenesound::core::view
