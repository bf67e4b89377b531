#include "renderer/acoustics/sight.h"

namespace scenesound::core {
namespace {

/// In metres: how near a source must be to a face to touch it, and to a small shape to belong to
/// it.
constexpr double touchingDistance = 0.02;
constexpr double loudspeakerMargin = 0.25;

/// In metres.
constexpr double deepestInGround = 0.5;

bool mayBeLoudspeaker(const Obstacle& obstacle)
{
    return obstacle.isSmall() && !obstacle.isPanel();
}

/// Exporters say `solid FALSE` of everything. What is too narrow to stand in is no room for all
/// that.
bool mayBeSolid(const Obstacle& obstacle)
{
    constexpr double lowestRoom = 2;
    return obstacle.hull->isSolid || obstacle.size.minCoeff() < lowestRoom;
}

/// As a screen or a knob is of a television set.
bool isPartOfHousing(const Hit& hit, const Obstacle& housing)
{
    return !housing.isPanel() && hit.obstacle->size.maxCoeff() <= housing.size.maxCoeff() &&
           housing.isAbout(hit.point, loudspeakerMargin);
}

} // namespace

Vector3 liftedForRays(const Vector3& point)
{
    return point + Vector3(0, 0.005 + 2 * rayToleranceAt(point), 0);
}

Sight::Sight(const Obstacles& obstacles, Vector3 source, const Vector3& listener)
    : obstacles_(obstacles), source_(std::move(source)), listener_(liftedForRays(listener))
{
    for (const int axis : {1, 0, 2}) {
        leaveFace(Vector3::Unit(axis));
    }
    leaveGround();
    findHousings();
}

/// A part may reach into its housing, and so be met before that is known.
void Sight::findHousings()
{
    constexpr int mostFaces = 6;
    constexpr double largestHousing = 20;
    const Vector3 way = listener_ - source_;
    RayStretch ray{source_, way.normalized(), 0, std::min(way.norm(), largestHousing)};
    for (int face = 0; face < mostFaces; ++face) {
        const std::optional<Hit> hit = obstacles_.cast(ray);
        if (!hit) {
            return;
        }
        ignores(*hit, true);
        ray.near = hit->distance + rayToleranceAt(hit->point);
    }
}

/// A source on a wall or a floor is before it. On anything else, it is on the listener's side.
void Sight::leaveFace(const Vector3& axis)
{
    const std::optional<Hit> hit =
        obstacles_.cast({source_ - touchingDistance * axis, axis, 0, 2 * touchingDistance});
    if (!hit) {
        return;
    }

    const Obstacle& obstacle = *hit->obstacle;
    const Vector3 front = hit->isBack ? -hit->normal : hit->normal;
    const double height = front.dot(source_ - hit->point);
    const double clearance = 0.002 + 2 * rayToleranceAt(source_);
    const bool isClosed =
        obstacle.hull->isSolid &&
        obstacle.surrounds(hit->point - clearance * front, Obstacle::Faces::Backs);
    const bool isCabinet = isClosed && !obstacle.isPanel();
    if (!isCabinet && std::abs(height) > clearance) {
        return;
    }

    // One face that looks down may be a ceiling, or a floor that is wound the wrong way.
    const bool hasKnownFront = obstacle.hull->isSolid && !isCabinet && !obstacle.isSmall() &&
                               (isClosed || front.y() > -0.7) &&
                               !obstacle.surrounds(listener_, Obstacle::Faces::Backs);
    const double side = hasKnownFront || front.dot(listener_ - hit->point) >= 0 ? 1 : -1;
    if (side * height < 2 * clearance) {
        source_ += (2 * side * clearance - height) * front;
    }
}

/// Sounds are often left at y = 0, where floors are boxes round that height, terrain is near it,
/// and rugs and painted shadows lie in layers.
void Sight::leaveGround()
{
    constexpr int mostLayers = 6;
    const double highest = source_.y() + deepestInGround;
    for (int layer = 0; layer < mostLayers; ++layer) {
        const std::optional<Hit> above =
            obstacles_.cast({source_, Vector3::UnitY(), 0, highest - source_.y()});
        if (!above || !isGround(*above)) {
            return;
        }
        source_ = liftedForRays(above->point);
    }
}

/// Of the face that is just above the source. Otherwise it is a ceiling, or a loudspeaker's lid.
bool Sight::isGround(const Hit& above) const
{
    const Obstacle& obstacle = *above.obstacle;
    if (mayBeLoudspeaker(obstacle) && housesSource(obstacle)) {
        return false;
    }
    if (above.isBack && mayBeSolid(obstacle) && housesSource(obstacle)) {
        return true;
    }
    if (above.normal.dot(listener_ - above.point) >= 0) {
        return false;
    }

    constexpr double thickestCover = 0.1;
    const std::optional<Hit> below =
        obstacles_.cast({source_, -Vector3::UnitY(), 0, farthestTraced});
    return !below || above.distance + below->distance < deepestInGround ||
           (above.isBack && above.distance < thickestCover);
}

std::optional<Hit> Sight::blocker(const Vector3& from, const Vector3& to, double near)
{
    if (to == source_ && from != source_) {
        return blocker(source_, from, near);
    }

    // The ray juts out at both ends, so that no way can pass through a face by turning on it.
    const double length = (to - from).norm();
    const double tolerance = rayToleranceAt(from);
    const Vector3 direction = (to - from) / length;
    RayStretch ray{from - tolerance * direction, direction, near, length + 2 * tolerance};

    constexpr int mostIgnoredFaces = 32;
    for (int ignored = 0; ignored < mostIgnoredFaces; ++ignored) {
        std::optional<Hit> hit = obstacles_.cast(ray);
        if (!hit || !ignores(*hit, from == source_)) {
            return hit;
        }
        ray.near = hit->distance + rayToleranceAt(hit->point);
    }
    return std::nullopt;
}

bool Sight::ignores(const Hit& hit, bool comesFromSource)
{
    const Obstacle& obstacle = *hit.obstacle;

    const auto holdsHit = [&](const std::pair<const Obstacle*, bool>& verdict) {
        return verdict.second && verdict.first != &obstacle && isPartOfHousing(hit, *verdict.first);
    };
    if (comesFromSource && std::ranges::any_of(verdicts_, holdsHit)) {
        return true;
    }

    // A wall is no pipe: the way out is across it, and not along.
    const bool leavesSolid = comesFromSource && hit.isBack && mayBeSolid(obstacle) &&
                             (!obstacle.isPanel() || hit.distance < 6 * obstacle.size.minCoeff());
    if (!(leavesSolid || mayBeLoudspeaker(obstacle)) ||
        !obstacle.isAbout(source_, loudspeakerMargin)) {
        return false;
    }

    auto verdict = std::ranges::find(verdicts_, &obstacle, &decltype(verdicts_)::value_type::first);
    if (verdict == verdicts_.end()) {
        verdict = verdicts_.emplace(verdict, &obstacle, housesSource(obstacle));
    }
    return verdict->second;
}

bool Sight::housesSource(const Obstacle& obstacle) const
{
    return !obstacle.surrounds(listener_, Obstacle::Faces::Any) &&
           (mayBeLoudspeaker(obstacle) || obstacle.surrounds(source_, Obstacle::Faces::Backs));
}

} // namespace scenesound::core
