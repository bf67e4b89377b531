#pragma once

#include "renderer/acoustics/sight.h"

namespace scenesound::core {

/// A line from the source to the listener that meets no obstacle, with both its ends.
using Route = std::vector<Vector3>;

bool isClearRoute(const Route& route, Sight& sight);

/// Pulls a clear route tight, as a string, over the edges that it lies beside. It stays clear. All
/// is done by rays, so the cost does not grow with the triangles.
void pullTaut(Route& route, Sight& sight, int mostRounds);

/// The same route with each bend moved so many metres away from its edge.
Route slackened(const Route& route, double distance);

/// From 0 to 1: how wide the narrowest gap is that a taut route passes, against one that lets the
/// sound through in full.
double opennessOf(const Route& route, Sight& sight);

} // namespace scenesound::core
