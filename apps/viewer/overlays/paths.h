#pragma once

#include "apps/viewer/overlays/sketch.h"
#include "apps/viewer/scene/camera.h"

#include <scenesound/engine.h>

namespace scenesound::core::view {

/// Adds the paths of the highlighted sound. If that is 0, it adds those of the loudest sounds, with
/// the echoes of just a few.
void sketchPaths(std::span<const SoundPath> paths, std::uint64_t highlighted, const Camera& camera,
                 Sketch& sketch);

/// In the overlay, and in the panel's key to it.
Color colorOfPath(SoundPath::Kind kind);

} // namespace scenesound::core::view
