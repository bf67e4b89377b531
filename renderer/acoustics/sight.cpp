#include "renderer/acoustics/sight.h"

namespace scenesound::core {
namespace {

/// In metres: how near a source must be to a face to touch it, and to a small shape to belong to
/// it.
constexpr double touchingDistance = 0.02;
constexpr double loudspeakerMargin = 0.25;

} // namespace

Vector3 liftedForRays(const Vector3& point)
{
    return point + Vector3(0, 0.005 + 2 * rayToleranceAt(point), 0);
}

/// Floors are often boxes round y = 0, and so a little higher than the sounds that stand on them.
Sight::Sight(const Obstacles& obstacles, const Vector3& source, const Vector3& listener)
    : obstacles_(obstacles), source_(liftedForRays(source)), listener_(liftedForRays(listener))
{
    constexpr double deepestInFloor = 0.5;
    const std::optional<Hit> above = obstacles.cast({source_, Vector3::UnitY(), 0, deepestInFloor});
    if (above && above->isBack && above->obstacle->hull->isSolid && !above->obstacle->isSmall() &&
        housesSource(*above->obstacle)) {
        source_ = liftedForRays(above->point);
    }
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
    if (comesFromSource && hit.normal.dot(source_ - hit.point) < touchingDistance) {
        return true;
    }

    // A wall is no pipe: the way out is across it, and not along.
    const bool leavesSolid = comesFromSource && hit.isBack && obstacle.hull->isSolid &&
                             hit.distance < 6 * obstacle.size.minCoeff();
    if (!(leavesSolid || obstacle.isSmall()) || !obstacle.isAbout(source_, loudspeakerMargin)) {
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
    if (obstacle.surrounds(listener_, Obstacle::Faces::Any)) {
        return false;
    }
    if (obstacle.isSmall()) {
        return true;
    }

    const Vector3 further = source_ + 1.5 * touchingDistance * (listener_ - source_).normalized();
    return obstacle.surrounds(source_, Obstacle::Faces::Backs) ||
           obstacle.surrounds(further, Obstacle::Faces::Backs);
}

} // namespace scenesound::core
