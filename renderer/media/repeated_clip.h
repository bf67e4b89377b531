#pragma once

#include "renderer/media/clip.h"

namespace scenesound::core {

/// A clip that plays up to a stretch of another, repeats that, and then plays on to the end.
std::shared_ptr<Clip> makeRepeatedClip(std::shared_ptr<Clip> whole, const Repeat& repeat);

} // namespace scenesound::core
