#include "renderer/acoustics/taut_string.h"

#include "renderer/acoustics/side_path.h"

namespace scenesound::core {
namespace {

constexpr std::size_t mostRoutePoints = 8;

/// In metres. Two edges that are closer, as those of a door's jamb are, count as one.
constexpr double leastEdgeSpacing = 0.3;

/// In metres.
constexpr double widthOfFullOpening = 0.3;

/// One bend, and the points on either side of it.
struct Bend {
    Bend(const Route& route, std::size_t index)
        : before(route[index - 1]), point(route[index]), after(route[index + 1])
    {
    }

    /// Away from the edge, with length 1.
    [[nodiscard]] Vector3 outwards() const
    {
        return ((point - before).normalized() + (point - after).normalized()).normalized();
    }

    [[nodiscard]] bool isClearAt(const Vector3& place, Sight& sight) const
    {
        return sight.isClear(before, place) && sight.isClear(place, after);
    }

    Vector3 before;
    Vector3 point;
    Vector3 after;
};

/// Moves a point towards a goal for as long as the pivot sees it. Returns what is then just hit.
std::optional<Hit> sweepUntilBlocked(const Vector3& pivot, Vector3& point, Vector3 goal,
                                     Sight& sight)
{
    constexpr int halvings = 10;
    std::optional<Hit> touched;
    for (int round = 0; round < halvings; ++round) {
        const Vector3 middle = (point + goal) / 2;
        if (const std::optional<Hit> hit = sight.blocker(pivot, middle)) {
            touched = hit;
            goal = middle;
        } else {
            point = middle;
        }
    }
    return touched;
}

/// The way is shortest where it meets the edge at the same angle from both sides.
void slideAlongEdge(Bend& bend, const Vector3& edge, Sight& sight)
{
    const Vector3 back = bend.before - bend.point;
    const Vector3 forth = bend.after - bend.point;
    const double offBack = edge.cross(back).norm();
    const double offForth = edge.cross(forth).norm();
    double shift = (edge.dot(back) * offForth + edge.dot(forth) * offBack) / (offBack + offForth);

    for (int attempt = 0; attempt < 4 && std::abs(shift) > 0.01; ++attempt, shift /= 2) {
        if (bend.isClearAt(bend.point + shift * edge, sight)) {
            bend.point += shift * edge;
            return;
        }
    }
}

/// On the leg from a pivot to the bend, just past where it touches.
Vector3 pastTouch(const Vector3& pivot, const Vector3& bend, const Hit& touch)
{
    const double length = (bend - pivot).norm();
    return pivot + std::min((touch.distance + 0.02) / length, 1.0) * (bend - pivot);
}

/// Brings both legs of a bend down on to the obstacle. Where that is thick, they meet well above
/// it, and the bend gives way to one at each of its edges.
void tightenBend(Route& route, std::size_t index, Sight& sight)
{
    Bend bend(route, index);
    const auto first = sweepUntilBlocked(bend.before, bend.point, bend.after, sight);
    const auto second = sweepUntilBlocked(bend.after, bend.point, bend.before, sight);

    if (first && second && route.size() < mostRoutePoints) {
        const Vector3 earlier = pastTouch(bend.before, bend.point, *first);
        const Vector3 later = pastTouch(bend.after, bend.point, *second);
        const double spacing = (later - earlier).norm();
        const double saved = (bend.point - earlier).norm() + (later - bend.point).norm() - spacing;
        if (spacing > leastEdgeSpacing && saved > 0.02 && sight.isClear(earlier, later)) {
            route[index] = later;
            route.insert(route.begin() + static_cast<std::ptrdiff_t>(index), earlier);
            return;
        }
    }

    if (const std::optional<Hit>& touch = second ? second : first) {
        slideAlongEdge(bend, touch->nearestEdge(), sight);
    }
    route[index] = bend.point;
}

/// Goes from each point straight to the last one that it sees.
void cutCorners(Route& route, Sight& sight)
{
    for (std::size_t from = 0; from + 2 < route.size(); ++from) {
        std::size_t to = route.size() - 1;
        while (to > from + 1 && !sight.isClear(route[from], route[to])) {
            --to;
        }
        route.erase(route.begin() + static_cast<std::ptrdiff_t>(from + 1),
                    route.begin() + static_cast<std::ptrdiff_t>(to));
    }
}

/// Bends that lie close together would hold each other back from sliding.
void joinCloseBends(Route& route, Sight& sight)
{
    for (std::size_t index = 1; index + 2 < route.size(); ++index) {
        const double spacing = (route[index + 1] - route[index]).norm();
        if (spacing > leastEdgeSpacing) {
            continue;
        }

        Bend joined(route, index);
        joined.point = (route[index] + route[index + 1]) / 2;
        joined.after = route[index + 2];
        if (const Vector3 place = joined.point + (spacing + 0.01) * joined.outwards();
            joined.isClearAt(place, sight)) {
            route[index + 1] = place;
            route.erase(route.begin() + static_cast<std::ptrdiff_t>(index));
        }
    }
}

} // namespace

bool isClearRoute(const Route& route, Sight& sight)
{
    const auto isBlocked = [&](const Vector3& from, const Vector3& to) {
        return !sight.isClear(from, to);
    };
    return std::ranges::adjacent_find(route, isBlocked) == route.end();
}

void pullTaut(Route& route, Sight& sight, int mostRounds)
{
    for (int round = 0; round < mostRounds; ++round) {
        cutCorners(route, sight);
        const double length = lengthThrough(route);

        joinCloseBends(route, sight);
        for (std::size_t index = 1; index + 1 < route.size(); ++index) {
            tightenBend(route, index, sight);
        }
        if (std::abs(length - lengthThrough(route)) < 0.002) {
            break;
        }
    }
    cutCorners(route, sight);
}

Route slackened(const Route& route, double distance)
{
    Route slack = route;
    for (std::size_t index = 1; index + 1 < route.size(); ++index) {
        slack[index] += distance * Bend(route, index).outwards();
    }
    return slack;
}

/// All bends give way together, or the leg from one would catch on the edge of the next.
double opennessOf(const Route& route, Sight& sight)
{
    if (isClearRoute(slackened(route, widthOfFullOpening), sight)) {
        return 1;
    }

    double fitting = 0;
    double tooWide = 1;
    for (int round = 0; round < 6; ++round) {
        const double middle = (fitting + tooWide) / 2;
        (isClearRoute(slackened(route, middle * widthOfFullOpening), sight) ? fitting : tooWide) =
            middle;
    }
    return fitting;
}

} // namespace scenesound::core
