#pragma once

#include "renderer/acoustics/obstacles.h"

namespace scenesound::core {

/// What a Shape seems to be meant as, by its looks. Worlds are full of things that are there only
/// for the eye.
enum class Guise : std::uint8_t {
    Thing,
    Picture, ///< It shines by itself, and takes no light.
    Bubble,  ///< A round primitive that can be seen through: a halo, a beam, the mark of a range.
};

Guise guiseOf(const Node& shape);

/// Whether an obstacle in that guise is a bubble, or a picture so large and high that it is a sky.
bool isOnlyForTheEye(const Obstacle& obstacle, Guise guise);

} // namespace scenesound::core
