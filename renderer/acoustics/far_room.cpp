#include "renderer/acoustics/far_room.h"

#include <numeric>

namespace scenesound::core {
namespace {

/// The face nearest to the listener whose plane parts the two. Where they see each other through
/// the opening, it is looked for on either side of that.
std::optional<Hit> findPartingWall(Sight& sight)
{
    const Vector3 way = sight.source() - sight.listener();
    const Vector3 side = way.cross(Vector3::UnitY());
    for (const double aside : {0.0, 0.3, -0.3, 1.0, -1.0}) {
        std::optional<Hit> hit =
            sight.blocker(sight.listener(), sight.listener() + 0.999 * way + aside * side);
        if (hit && hit->normal.dot(sight.source() - hit->point) < 0) {
            return hit;
        }
    }
    return std::nullopt;
}

} // namespace

/// In a diffuse field every direction brings the same. So the listener gets that part of the far
/// room's intensity which the opening is of the sphere.
std::optional<FarRoom> FarRoom::find(const Obstacles& obstacles, Sight& sight, const Fan& fan,
                                     const Medium& medium)
{
    const std::optional<Hit> wall = findPartingWall(sight);
    if (!wall) {
        return std::nullopt;
    }

    std::vector<Fan::Crossing> crossings = fan.crossingsOf(*wall);
    std::erase_if(crossings, [&](const Fan::Crossing& crossing) {
        return fan.lengths[crossing.spoke] >= longestFreePath;
    });
    const float opening = static_cast<float>(crossings.size()) / Fan::spokeCount;

    FarRoom room(*wall);
    room.separateness_ = std::clamp((0.25F - opening) / 0.1F, 0.0F, 1.0F);
    if (room.separateness_ == 0) {
        return std::nullopt;
    }

    // Spokes lead into the source's room if the source sees where they end.
    constexpr std::size_t mostTested = 24;
    const std::size_t tested = std::min(crossings.size(), mostTested);
    std::vector<Vector3> within;
    for (std::size_t index = 0; index < tested; ++index) {
        const auto [spoke, distance] = crossings[index * crossings.size() / tested];
        const Vector3& direction = Fan::spokes()[spoke];
        if (sight.isClear(sight.source(), fan.origin + (fan.lengths[spoke] - 0.05) * direction)) {
            within.emplace_back(fan.origin + (distance + fan.lengths[spoke]) / 2 * direction);
            room.addDirection(direction);
        }
    }
    if (within.empty()) {
        return std::nullopt;
    }

    const Enclosure enclosure(obstacles, within[within.size() / 2], medium,
                              Enclosure::Detail::Rough);
    const float seen = opening * static_cast<float>(within.size()) / static_cast<float>(tested);
    for (const Enclosure::Walk& walk : enclosure.walks()) {
        room.intensity_ += room.separateness_ * seen * enclosure.lateIntensity(walk, sight);
    }
    room.decay_ = enclosure.decay();

    const float sum = std::accumulate(room.shares_.begin(), room.shares_.end(), 0.0F);
    for (float& share : room.shares_) {
        share /= sum;
    }
    return room;
}

/// The lobe is about as wide as the directions are apart.
void FarRoom::addDirection(const Vector3& direction)
{
    constexpr double sharpness = 8;
    for (std::size_t index = 0; index < shares_.size(); ++index) {
        shares_.at(index) += static_cast<float>(
            std::exp(sharpness * (Enclosure::directions()[index].dot(direction) - 1)));
    }
}

} // namespace scenesound::core
