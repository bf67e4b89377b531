#pragma once

#include "renderer/acoustics/enclosure.h"
#include "renderer/acoustics/fan.h"
#include "renderer/acoustics/taut_string.h"

// Ways to find a clear route where the straight line is blocked. None of them gives a taut one.

namespace scenesound::core {

/// From a route that was clear before its ends or the obstacles moved.
std::optional<Route> mendedRoute(const Route& former, Sight& sight);

/// By trying ever wider rings round the point where the line is blocked. It suits pillars, screens
/// and houses.
std::optional<Route> routeRound(const Hit& blocker, Sight& sight);

/// Along the spokes of a fan, from near either end, that pass the plane of the face which blocks
/// that end. It suits doors and windows.
std::optional<Route> routeThrough(const Fan& fan, Sight& sight);

/// By feeling along the wall that blocks the line, at the height of that. It suits a door that is
/// far off to one side.
std::optional<Route> routeByWall(const Hit& blocker, Sight& sight);

/// Through an opening that the source sees, and then one that the listener sees. It suits a room
/// that lies between theirs.
std::optional<Route> routeBetween(const Fan& ofSource, const Fan& ofListener, Sight& sight);

/// Along the walk that comes into the source's sight soonest. It suits corridors.
std::optional<Route> routeAlong(std::span<const Enclosure::Walk> walks, Sight& sight);

} // namespace scenesound::core
