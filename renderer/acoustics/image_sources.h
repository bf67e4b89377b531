#pragma once

#include "renderer/acoustics/medium.h"
#include "renderer/acoustics/mirrors.h"
#include "renderer/acoustics/side_path.h"
#include "renderer/acoustics/sight.h"

namespace scenesound::core {

/// The echoes of first and second order among some mirrors, by the image-source method. Rays see
/// to it that each meets a surface where it turns, and none on its way.
///
/// Gains are what surfaces leave, without the loss of distance.
std::vector<SidePath> findEchoes(std::span<const Mirror> mirrors, Sight& sight,
                                 const Medium& medium);

} // namespace scenesound::core
