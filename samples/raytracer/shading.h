#pragma once

#include "looks.h"
#include "picture.h"
#include "surfaces.h"

namespace raytracer {

/// Fills the picture, which has its size, on all cores. The lighting is the standard's
/// (X3D 17.2.2), with shadows, and a shiny surface mirrors in its specular colour.
void paint(const Surfaces& surfaces, const Looks& looks, Picture& picture);

} // namespace raytracer
