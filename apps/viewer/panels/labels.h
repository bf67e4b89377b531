#pragma once

#include "apps/viewer/overlays/sketch.h"
#include "apps/viewer/scene/camera.h"

namespace scenesound::core::view {

/// Puts the labels of a Sketch under all windows of the present frame.
void showLabels(const Sketch& sketch, const Camera& camera);

} // namespace scenesound::core::view
