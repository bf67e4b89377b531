#include "renderer/acoustics/mirrors.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {
namespace {

/// Second-order paths grow with the square of this.
constexpr std::size_t mostMirrors = 20;

/// The same for planes that differ by under a third of a degree and a centimetre, unless rounding
/// parts them. Collisions are as unlikely as among random numbers of 64 bits.
std::uint64_t keyOfPlane(const Vector3& normal, double distance)
{
    std::uint64_t key = 0;
    for (const double number :
         {200 * normal.x(), 200 * normal.y(), 200 * normal.z(), 100 * distance}) {
        key = (key + static_cast<std::uint64_t>(std::llround(number))) * 0x9E3779B97F4A7C15U;
    }
    return key;
}

bool liesInMirror(const Mirror& part, const Mirror& whole)
{
    constexpr double cosineOfTwoDegrees = 0.9994;
    return part.normal.dot(whole.normal) > cosineOfTwoDegrees &&
           std::abs(whole.heightOf(part.centre)) < 0.015;
}

/// About how many metres one would have to move to become the other.
double gapBetweenMirrors(const Mirror& first, const Mirror& second)
{
    return std::abs(first.heightOf(second.centre)) + (first.normal - second.normal).norm();
}

void inheritMirrorIds(std::vector<Mirror>& mirrors, std::vector<Mirror> former,
                      std::uint32_t& lastId)
{
    // Those that have stood still are paired off first, and then those that have moved.
    for (const double mostGap : {0.02, 0.5}) {
        for (Mirror& mirror : mirrors) {
            const auto gapTo = [&](const Mirror& other) {
                return gapBetweenMirrors(other, mirror);
            };
            const auto nearest = std::ranges::min_element(former, {}, gapTo);
            if (mirror.id == 0 && nearest != former.end() && gapTo(*nearest) < mostGap) {
                mirror.id = nearest->id;
                former.erase(nearest);
            }
        }
    }
    for (Mirror& mirror : mirrors) {
        mirror.id = mirror.id != 0 ? mirror.id : ++lastId;
    }
}

} // namespace

Affine Mirror::mirroring() const
{
    Affine result;
    result.linear() = Matrix3::Identity() - 2 * normal * normal.transpose();
    result.translation() = 2 * normal.dot(centre) * normal;
    return result;
}

void Mirror::follow(const Obstacles& obstacles)
{
    const Obstacle* present = obstacles.find(obstacle);
    if (present != nullptr && present->toLocal.matrix() != toObstacle.matrix()) {
        const Affine move = present->toWorld * std::exchange(toObstacle, present->toLocal);
        centre = move * centre;
        normal = (move.linear().inverse().transpose() * normal).normalized();
    }
}

double MirrorSearch::Patch::importance() const
{
    return weight * std::min(mirror.area / areaOfWall, 1.0);
}

void MirrorSearch::Patch::absorb(const Patch& other)
{
    weight += other.weight;
    if (std::exchange(lastObstacle, other.lastObstacle) != other.lastObstacle) {
        mostArea += other.mostArea;
    }
    mirror.area = std::min(mirror.area + other.mirror.area, mostArea);
}

void MirrorSearch::note(const Hit& hit, const Vector3& direction, double distance,
                        double solidAngle)
{
    const double mirrored = hit.obstacle->material.mirrored().maxCoeff();
    if (mirrored < 1e-3) {
        return;
    }

    constexpr double flattestCosine = 0.1;
    const double mostArea = hit.obstacle->largestFace();
    const double area =
        solidAngle * distance * distance / std::max(-hit.normal.dot(direction), flattestCosine);
    const Patch patch{
        {hit.point, hit.normal, std::min(area, mostArea), hit.obstacleId, hit.obstacle->toLocal},
        solidAngle * mirrored,
        mostArea,
        hit.obstacle};

    const auto [entry, isNew] = patchesByPlane_.try_emplace(
        keyOfPlane(hit.normal, hit.normal.dot(listener_ - hit.point)), patches_.size());
    if (isNew) {
        patches_.push_back(patch);
    } else {
        patches_[entry->second].absorb(patch);
    }
}

std::vector<Mirror> MirrorSearch::finish(std::span<const Mirror> former,
                                         std::uint32_t& lastId) const
{
    std::vector<Patch> patches = patches_;
    std::ranges::stable_sort(patches, std::greater(), &Patch::importance);

    // Files round their numbers, and so break a slanted wall into many planes.
    std::vector<Patch> joined;
    for (const Patch& patch : patches) {
        const auto whole = std::ranges::find_if(
            joined, [&](const Patch& other) { return liesInMirror(patch.mirror, other.mirror); });
        if (whole != joined.end()) {
            whole->absorb(patch);
        } else if (joined.size() < 4 * mostMirrors) {
            joined.push_back(patch);
        }
    }
    std::ranges::stable_sort(joined, std::greater(), &Patch::importance);

    std::vector<Mirror> mirrors;
    for (const Patch& patch : std::span(joined).first(std::min(joined.size(), mostMirrors))) {
        mirrors.push_back(patch.mirror);
    }
    inheritMirrorIds(mirrors, {former.begin(), former.end()}, lastId);
    return mirrors;
}

} // namespace scenesound::core
