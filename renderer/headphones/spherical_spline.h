#pragma once

#include "renderer/spatial/sphere_mesh.h"

namespace scenesound::core {

/// The values at `wanted` of the smoothest surface through those at `known`: a thin-plate spline
/// on the sphere (Wahba, "Spline interpolation and smoothing on the sphere", 1981).
///
/// Both the values and the result have a column for each direction, and each row is a surface.
/// The work grows with the cube of the known directions, so of many it takes an even thousand.
Eigen::MatrixXf interpolateOnSphere(const Directions& known, const Eigen::MatrixXf& values,
                                    const Directions& wanted);

} // namespace scenesound::core
