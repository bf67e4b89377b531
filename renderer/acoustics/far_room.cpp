#include "renderer/acoustics/far_room.h"

#include <numeric>

namespace scenesound::core {
namespace {

/// In square metres: what an opening is taken for that too few rays have met.
constexpr double areaOfDoorway = 2;

/// In metres: the bends and spokes of one opening lie within this of each other.
constexpr double spanOfOpening = 1.5;

/// The faces whose planes part the two, from the listener on. Where they see each other through an
/// opening, its wall is looked for on either side.
std::vector<Hit> findPartingFaces(Sight& sight)
{
    const Vector3 way = sight.source() - sight.listener();
    const Vector3 side = way.cross(Vector3::UnitY());

    std::vector<Hit> faces;
    for (const double aside : {0.0, 0.3, -0.3, 1.0, -1.0}) {
        const Vector3 goal = sight.listener() + 0.999 * way + aside * side;
        const std::size_t most = faces.size() + (aside == 0 ? 3 : 1);
        std::optional<Hit> hit = sight.blocker(sight.listener(), goal);
        while (hit && faces.size() < most && hit->normal.dot(sight.source() - hit->point) < 0) {
            faces.push_back(*hit);
            hit = sight.blocker(sight.listener(), goal, hit->distance + 0.5);
        }
    }
    std::ranges::stable_sort(
        faces, {}, [&](const Hit& face) { return face.normal.dot(sight.listener() - face.point); });
    return faces;
}

/// A wall hides most of what is beyond its plane, and a cupboard hardly any. Only spokes that rise
/// tell, since the ground reaches beyond every wall.
float separatenessBy(std::span<const Fan::Crossing> crossings)
{
    const auto rising = std::ranges::count_if(crossings, [](const Fan::Crossing& crossing) {
        return Fan::spokes()[crossing.spoke].y() > 0;
    });
    const float shareOfSphere = 2 * static_cast<float>(rising) / Fan::spokeCount;
    return std::clamp((0.25F - shareOfSphere) / 0.1F, 0.0F, 1.0F);
}

/// The points of the bent path from the source up to a wall's plane, of which the last is on that.
Route wayUpToWall(const SidePath& bent, const Sight& sight, const Vector3& point,
                  const Vector3& normal)
{
    Route way{sight.source()};
    way.insert(way.end(), bent.turns.begin(), bent.turns.end());

    Vector3 before = sight.listener();
    while (way.size() > 1 && normal.dot(way.back() - point) >= 0) {
        before = way.back();
        way.pop_back();
    }
    const double height = normal.dot(before - point);
    way.emplace_back(before + height / normal.dot(before - way.back()) * (way.back() - before));
    return way;
}

/// The ends of the legs that cross a room, from the source on.
std::vector<std::size_t> longLegsOf(const Route& way)
{
    std::vector<std::size_t> ends;
    for (std::size_t index = 1; index < way.size(); ++index) {
        if (index == 1 || (way[index] - way[index - 1]).norm() > spanOfOpening) {
            ends.push_back(index);
        }
    }
    return ends;
}

} // namespace

struct FarRoom::Opening {
    std::optional<Vector3> bend; ///< Where the bent path passes through it.
    std::vector<Vector3> within; ///< Points of the room beyond.
    double spokes = 0;
    double area = 0;
};

std::optional<FarRoom> FarRoom::find(Sight& sight, const Occlusion& occlusion, const Fan& fan,
                                     const Medium& medium)
{
    for (const Hit& face : findPartingFaces(sight)) {
        std::vector<Fan::Crossing> crossings = fan.crossingsOf(face);
        std::erase_if(crossings, [&](const Fan::Crossing& crossing) {
            return fan.lengths[crossing.spoke] >= longestFreePath;
        });

        if (FarRoom room(face, separatenessBy(crossings)); room.separateness_ > 0) {
            return room.measure(crossings, sight, occlusion, fan, medium) ? std::optional(room)
                                                                          : std::nullopt;
        }
    }
    return std::nullopt;
}

/// In a diffuse field every direction brings the same. So the listener gets that part of the far
/// room's intensity which the opening is of the sphere, and a quarter of it passes each square
/// metre.
bool FarRoom::measure(std::span<const Fan::Crossing> crossings, Sight& sight,
                      const Occlusion& occlusion, const Fan& fan, const Medium& medium)
{
    // A slant narrows the gap that a path finds, and takes nothing from the area.
    const double guess = areaOfDoorway * std::sqrt(occlusion.openness());

    Opening opening;
    Route path;
    if (const std::optional<SidePath>& bent = occlusion.bent()) {
        path = wayUpToWall(*bent, sight, wallPoint_, wallNormal_);
        opening.bend = path.back();
    }
    const std::vector<std::size_t> legs = longLegsOf(path);
    addSpokes(crossings, sight, fan, opening);
    double shareOfSphere = opening.spokes / Fan::spokeCount;

    if (opening.bend) {
        constexpr double spokesOfGuess = 4;
        const double doubt = spokesOfGuess / (spokesOfGuess + opening.spokes * opening.spokes);
        const Vector3 way = *opening.bend - fan.origin;

        const double seen = guess * std::abs(wallNormal_.dot(way.normalized())) /
                            (4 * std::numbers::pi * std::max(way.squaredNorm(), 1.0));
        opening.area = std::lerp(opening.area, guess, doubt);
        shareOfSphere = std::lerp(shareOfSphere, seen, doubt);
        addDirection(way.normalized());

        opening.within = {(path[legs.back() - 1] + path[legs.back()]) / 2};
    }
    if (opening.within.empty()) {
        return false;
    }

    const Enclosure enclosure(sight.obstacles(), opening.within[opening.within.size() / 2], medium,
                              Enclosure::Detail::Rough);
    Bands beyond = Bands::Zero();
    for (const Enclosure::Walk& walk : enclosure.walks()) {
        beyond += enclosure.lateIntensity(walk, sight);
    }

    // So few walks seldom find a source that is further rooms away. Those are taken to be like
    // this.
    constexpr auto wholePower = static_cast<float>(16 * std::numbers::pi);
    if (legs.size() > 1) {
        const Bands passed =
            (static_cast<float>(guess) / wholePower * enclosure.ownIntensity()).min(1);
        beyond =
            beyond.max(enclosure.ownIntensity() * passed.pow(static_cast<float>(legs.size() - 1)));
    }

    intensity_ = separateness_ * static_cast<float>(shareOfSphere) * beyond;
    power_ = (separateness_ * static_cast<float>(opening.area) / wholePower * beyond).min(1);
    decay_ = enclosure.decay();

    const float sum = std::accumulate(shares_.begin(), shares_.end(), 0.0F);
    for (float& share : shares_) {
        share /= sum;
    }
    return true;
}

/// A spoke leads into the source's room if it passes by the bend, or if the source sees its end.
void FarRoom::addSpokes(std::span<const Fan::Crossing> crossings, Sight& sight, const Fan& fan,
                        Opening& opening)
{
    constexpr std::size_t mostTested = 32;
    const std::size_t tested = std::min(crossings.size(), mostTested);
    for (std::size_t index = 0; index < tested; ++index) {
        const auto [spoke, distance] = crossings[index * crossings.size() / tested];
        const Vector3& direction = Fan::spokes()[spoke];
        const auto pointAt = [&](double along) -> Vector3 {
            return fan.origin + along * direction;
        };

        const bool passesBend =
            opening.bend && (pointAt(distance) - *opening.bend).norm() < spanOfOpening;
        if (passesBend || sight.isClear(sight.source(), pointAt(fan.lengths[spoke] - 0.05))) {
            const double spokes =
                static_cast<double>(crossings.size()) / static_cast<double>(tested);
            const double slant = std::max(-wallNormal_.dot(direction), 0.2);
            opening.spokes += spokes;
            opening.area +=
                spokes * 4 * std::numbers::pi / Fan::spokeCount * distance * distance / slant;
            opening.within.push_back(pointAt((distance + fan.lengths[spoke]) / 2));
            addDirection(direction);
        }
    }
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
