#include "renderer/acoustics/survey.h"

namespace scenesound::core {
namespace {

constexpr double solidAngleOfSpoke = 4 * std::numbers::pi / Fan::spokeCount;

/// A mirror that is seen only in another can still give an echo of second order.
void noteNextMirror(const Hit& first, const Vector3& direction, const Obstacles& obstacles,
                    MirrorSearch& search)
{
    const RayStretch onward{first.point + 5 * rayToleranceAt(first.point) * first.normal,
                            direction - 2 * direction.dot(first.normal) * first.normal, 0,
                            longestFreePath};
    if (const std::optional<Hit> second = obstacles.cast(onward)) {
        search.note(*second, onward.direction, first.distance + second->distance,
                    solidAngleOfSpoke);
    }
}

} // namespace

Survey::Survey(const Obstacles& obstacles, const Vector3& listener, const Medium& medium,
               bool findsMirrors, const Survey* former)
    : enclosure_(obstacles, listener, medium),
      lastMirrorId_(former != nullptr ? former->lastMirrorId_ : 0)
{
    const Vector3 origin = liftedForRays(listener);
    MirrorSearch search(origin);

    fan_.emplace(origin, [&](std::size_t spoke) {
        const Vector3& direction = Fan::spokes()[spoke];
        const std::optional<Hit> hit = obstacles.cast({origin, direction, 0, longestFreePath});
        if (hit && findsMirrors) {
            search.note(*hit, direction, hit->distance, solidAngleOfSpoke);
            if (spoke % 2 == 0) {
                noteNextMirror(*hit, direction, obstacles, search);
            }
        }
        return hit ? hit->distance : longestFreePath;
    });

    if (findsMirrors) {
        for (const Vector3& landmark : obstacles.landmarks()) {
            const Vector3 direction = (landmark - origin).normalized();
            if (const auto hit = obstacles.cast({origin, direction, 0, longestFreePath})) {
                search.note(*hit, direction, hit->distance, solidAngleOfSpoke);
            }
        }
        mirrors_ = search.finish(former != nullptr ? former->mirrors_ : std::span<const Mirror>(),
                                 lastMirrorId_);
    }
}

void Survey::follow(const Obstacles& obstacles)
{
    for (Mirror& mirror : mirrors_) {
        mirror.follow(obstacles);
    }
}

} // namespace scenesound::core
