#pragma once

#include "api/scene_link.h"

#include <scenesound/engine.h>

namespace scenesound::detail {

/// One for each place of each Sound, in the scene's order.
std::vector<SoundStatus> statusOfSounds(SceneLink& link, const Propagation& propagation);

} // namespace scenesound::detail
