#include "renderer/acoustics/route_search.h"

#include "renderer/acoustics/side_path.h"

namespace scenesound::core {
namespace {

/// From one end by a waypoint to the other. If that cannot see it, the route first goes on along
/// the straight line's direction, as over a flat roof.
std::optional<Route> routeByWaypoint(const Vector3& start, const Vector3& waypoint,
                                     const Vector3& goal, Sight& sight)
{
    if (!sight.isClear(start, waypoint)) {
        return std::nullopt;
    }
    if (sight.isClear(waypoint, goal)) {
        return Route{start, waypoint, goal};
    }

    const Vector3 axis = (goal - start).normalized();
    const Vector3 abreast = waypoint + axis.dot(goal - waypoint) * axis;
    if (sight.isClear(abreast, goal) && sight.isClear(waypoint, abreast)) {
        return Route{start, waypoint, abreast, goal};
    }
    return std::nullopt;
}

void keepShorterRoute(std::optional<Route>& best, std::optional<Route> other)
{
    if (other && (!best || lengthThrough(*other) < lengthThrough(*best))) {
        best = std::move(other);
    }
}

/// With the length of the route through each, and the shortest first.
std::vector<std::pair<double, Fan::Crossing>> rankedCrossings(const Fan& fan, const Hit& face,
                                                              const Vector3& goal)
{
    std::vector<std::pair<double, Fan::Crossing>> ranked;
    for (const Fan::Crossing& crossing : fan.crossingsOf(face)) {
        const Vector3 point = fan.origin + crossing.distance * Fan::spokes()[crossing.spoke];
        ranked.emplace_back(crossing.distance + (goal - point).norm(), crossing);
    }
    std::ranges::sort(ranked, {}, &std::pair<double, Fan::Crossing>::first);
    return ranked;
}

/// Points just beyond the openings in the face that blocks the way from a start to a goal, and
/// further on. The fan is from near the start. The most promising come first.
std::vector<Vector3> waypointsBeyondFace(const Fan& fan, const Vector3& start, const Vector3& goal,
                                         Sight& sight)
{
    const std::optional<Hit> face = sight.blocker(start, start + 0.999 * (goal - start));
    if (!face) {
        return {};
    }

    constexpr std::size_t mostCrossings = 12;
    std::vector<Vector3> taken;
    std::vector<Vector3> waypoints;
    for (const auto& entry : rankedCrossings(fan, *face, goal)) {
        const auto [spoke, distance] = entry.second;
        const Vector3& direction = Fan::spokes()[spoke];
        const Vector3 crossing = fan.origin + distance * direction;
        if (std::ranges::any_of(
                taken, [&](const Vector3& other) { return (other - crossing).norm() < 0.4; })) {
            continue;
        }

        for (const double beyond : {1.0, 5.0}) {
            waypoints.emplace_back(
                crossing + std::min(beyond, 0.9 * (fan.lengths[spoke] - distance)) * direction);
        }
        taken.push_back(crossing);
        if (taken.size() == mostCrossings) {
            break;
        }
    }
    return waypoints;
}

} // namespace

std::optional<Route> mendedRoute(const Route& former, Sight& sight)
{
    Route moved = former;
    moved.front() = sight.source();
    moved.back() = sight.listener();
    if (moved.size() > 2) {
        for (const double slack : {0.0, 0.02, 0.07, 0.2, 0.6}) {
            if (Route route = slackened(moved, slack); isClearRoute(route, sight)) {
                return route;
            }
        }
    }

    // An end that has gone round a corner has left the way to it behind.
    Route extended = former;
    extended.insert(extended.begin(), sight.source());
    extended.push_back(sight.listener());
    extended.erase(std::unique(extended.begin(), extended.end()), extended.end());
    return isClearRoute(extended, sight) ? std::optional(extended) : std::nullopt;
}

std::optional<Route> routeRound(const Hit& blocker, Sight& sight)
{
    constexpr int rings = 9;
    constexpr int pointsOnRing = 8;
    const Vector3 axis = (sight.listener() - sight.source()).normalized();
    const Vector3 level = axis.cross(Vector3::UnitY());
    const Vector3 side = level.norm() > 0.1 ? level.normalized() : axis.unitOrthogonal();
    const Vector3 up = side.cross(axis);

    std::optional<Route> best;
    for (int ring = 0; ring < rings && !best; ++ring) {
        const double radius = std::ldexp(0.25, ring);
        for (int index = 0; index < pointsOnRing; ++index) {
            const double angle = 2 * std::numbers::pi * index / pointsOnRing;
            const Vector3 waypoint = blocker.point + 0.05 * blocker.normal +
                                     radius * (std::cos(angle) * side + std::sin(angle) * up);
            keepShorterRoute(best,
                             routeByWaypoint(sight.source(), waypoint, sight.listener(), sight));
        }
    }
    return best;
}

std::optional<Route> routeThrough(const Fan& fan, Sight& sight)
{
    const bool isFromSource =
        (fan.origin - sight.source()).norm() < (fan.origin - sight.listener()).norm();
    const Vector3& start = isFromSource ? sight.source() : sight.listener();
    const Vector3& goal = isFromSource ? sight.listener() : sight.source();

    for (const Vector3& waypoint : waypointsBeyondFace(fan, start, goal, sight)) {
        if (auto route = routeByWaypoint(start, waypoint, goal, sight)) {
            if (!isFromSource) {
                std::ranges::reverse(*route);
            }
            return route;
        }
    }
    return std::nullopt;
}

std::optional<Route> routeByWall(const Hit& blocker, Sight& sight)
{
    // In metres.
    constexpr double stride = 0.5;
    constexpr double thickestWall = 1;
    constexpr int mostStrides = 100;

    const Vector3 along = blocker.normal.cross(Vector3::UnitY());
    if (along.norm() < 0.7) {
        return std::nullopt;
    }

    std::optional<Route> best;
    for (const double side : {stride, -stride}) {
        for (int count = 1; count <= mostStrides; ++count) {
            const Vector3 onWall = blocker.point + count * side * along.normalized();
            Route route{sight.source(), onWall + 0.3 * blocker.normal,
                        onWall - thickestWall * blocker.normal, sight.listener()};
            if (sight.isClear(route[1], route[2])) {
                if (isClearRoute(route, sight)) {
                    keepShorterRoute(best, std::move(route));
                }
                break;
            }
        }
    }
    return best;
}

std::optional<Route> routeBetween(const Fan& ofSource, const Fan& ofListener, Sight& sight)
{
    const std::vector<Vector3> lasts =
        waypointsBeyondFace(ofListener, sight.listener(), sight.source(), sight);
    for (const Vector3& first :
         waypointsBeyondFace(ofSource, sight.source(), sight.listener(), sight)) {
        if (!sight.isClear(sight.source(), first)) {
            continue;
        }
        for (const Vector3& last : lasts) {
            if (sight.isClear(first, last) && sight.isClear(last, sight.listener())) {
                return Route{sight.source(), first, last, sight.listener()};
            }
        }
    }
    return std::nullopt;
}

std::optional<Route> routeAlong(std::span<const Enclosure::Walk> walks, Sight& sight)
{
    std::optional<Route> best;
    for (const Enclosure::Walk& walk : walks) {
        if (!walk.turns.empty() && sight.isClear(sight.source(), walk.turns.back()) &&
            sight.isClear(walk.turns.front(), sight.listener())) {
            Route route{sight.source()};
            route.insert(route.end(), walk.turns.rbegin(), walk.turns.rend());
            route.push_back(sight.listener());
            keepShorterRoute(best, std::move(route));
        }
    }

    // A door may have closed on it since the survey.
    return best && isClearRoute(*best, sight) ? best : std::nullopt;
}

} // namespace scenesound::core
