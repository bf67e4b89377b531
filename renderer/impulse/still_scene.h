#pragma once

#include "renderer/engine/world.h"

namespace scenesound::core {

/// Stops a scene for good. All stays where it is and every signal ends, while the clock can go on.
void bringToStandstill(World& world);

/// Gives a Sound one sample of height 1 in the place of its own signal, and starts that at the
/// scene's present time. Wherever else the Sound stands, it is muted.
void startClickAt(World& world, const SoundSource& source, double rate);

} // namespace scenesound::core
