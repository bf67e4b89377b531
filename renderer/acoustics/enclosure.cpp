#include "renderer/acoustics/enclosure.h"

#include "renderer/acoustics/fan.h"

#include <numeric>
#include <random>

namespace scenesound::core {
namespace {

constexpr std::size_t mostBounces = 24;

/// No surface is perfect, and the late sound of one that were would grow without end.
constexpr float mostReflected = 0.99F;

/// Every survey throws the same dice, so that a small move makes a small change.
struct BounceDice {
    Vector3 direction;
    float scatters;
    float standsForAll;
};

const BounceDice& diceOfBounce(std::size_t walk, std::size_t bounce)
{
    static const std::vector<BounceDice> table = [] {
        std::mt19937 generator(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): renders must repeat
        const auto uniform = [&] { return static_cast<float>(generator() >> 8U) / (1U << 24U); };
        const std::vector<Vector3> directions = spiralDirections(4096);

        std::vector<BounceDice> dice(Enclosure::walkCount * mostBounces);
        for (BounceDice& entry : dice) {
            entry = {directions[generator() % directions.size()], uniform(), uniform()};
        }
        return dice;
    }();
    return table[walk * mostBounces + bounce];
}

const std::vector<Vector3>& firstWalkDirections()
{
    static const std::vector<Vector3> directions = spiralDirections(Enclosure::walkCount);
    return directions;
}

/// By Lambert's law or as in a mirror. Every real room scatters somewhat.
Vector3 bouncedOff(const Hit& hit, const Vector3& direction, const BounceDice& dice)
{
    constexpr float leastScattering = 0.5;
    if (dice.scatters < std::max(midBand(hit.obstacle->material.scattering), leastScattering)) {
        return (hit.normal + 0.999 * dice.direction).normalized();
    }
    return direction - 2 * direction.dot(hit.normal) * hit.normal;
}

} // namespace

/// Sums over the flights from one surface to the next. Each is weighted by the amplitude that is
/// left, which favours the listener's own room over those beyond it.
struct Enclosure::Tally {
    double flights = 0;
    double landings = 0;
    double metres = 0;
    Bands reflected = Bands::Zero();

    double firstLandings = 0;
    double secondLandings = 0;
    double firstMirroredShares = 0;
};

Enclosure::Enclosure(const Obstacles& obstacles, const Vector3& listener, const Medium& medium,
                     Detail detail)
{
    static const std::vector<Vector3> fewDirections = spiralDirections(walkCount / 8);
    const std::vector<Vector3>& starts =
        detail == Detail::Full ? firstWalkDirections() : fewDirections;
    walks_.resize(starts.size());

    Tally tally;
    for (std::size_t index = 0; index < walks_.size(); ++index) {
        walk(index, obstacles, {liftedForRays(listener), starts[index], 0, longestFreePath}, medium,
             tally);
    }
    conclude(tally, medium);
    if (detail == Detail::Full) {
        shareOut();
    }

    Sight sight(obstacles, listener, listener);
    for (const Walk& each : walks_) {
        ownIntensity_ += lateIntensity(each, sight);
    }
}

const std::vector<Vector3>& Enclosure::directions()
{
    static const std::vector<Vector3> directions = spiralDirections(Reverberator::outputCount);
    return directions;
}

/// The late sound is all but what mirrors give as echoes of first and second order. What the first
/// surface scatters counts only where a second one follows.
void Enclosure::walk(std::size_t index, const Obstacles& obstacles, RayStretch ray,
                     const Medium& medium, Tally& tally)
{
    Walk& walk = walks_[index];
    std::size_t chosenTurns = 0;
    const auto offer = [&](const Bands& share, const Vector3& normal, std::size_t turns) {
        walk.lateShare += share;
        if (share.sum() > diceOfBounce(index, turns - 1).standsForAll * walk.lateShare.sum()) {
            chosenTurns = turns;
            walk.lastNormal = normal;
        }
    };

    Bands left = Bands::Ones();
    Bands mirroredOnly = Bands::Ones();
    Vector3 lastNormal;
    for (std::size_t bounce = 0; bounce < mostBounces && left.maxCoeff() > 1e-4F; ++bounce) {
        const float weight = bounce > 0 ? std::sqrt(left.maxCoeff()) : 0;
        tally.flights += weight;
        const std::optional<Hit> hit = obstacles.cast(ray);
        if (!hit) {
            break;
        }

        const Material& material = hit->obstacle->material;
        const Bands reflected = material.reflected().min(mostReflected);
        tally.landings += weight;
        tally.metres += weight * hit->distance;
        tally.reflected += weight * reflected;
        if (bounce == 0) {
            ++tally.firstLandings;
            tally.firstMirroredShares += 1 - midBand(material.scattering);
        } else if (bounce == 1) {
            ++tally.secondLandings;
            offer(left * (1 - mirroredOnly), lastNormal, 1);
        }

        ray.origin = hit->point + 5 * rayToleranceAt(hit->point) * hit->normal;
        ray.direction = bouncedOff(*hit, ray.direction, diceOfBounce(index, bounce));
        walk.turns.push_back(ray.origin);
        lastNormal = hit->normal;
        left *= reflected * medium.remainderAfter(hit->distance);
        mirroredOnly *= bounce < 2 ? Bands(1 - material.scattering) : Bands::Zero();

        if (bounce + 1 == mostBounces) {
            // The rest of a geometric series, whose ratio is this walk's own mean.
            offer(left / (1 - left.pow(1.0F / mostBounces)), lastNormal, mostBounces);
        } else if (bounce > 0) {
            offer(left * (1 - mirroredOnly), lastNormal, bounce + 1);
        }
    }
    walk.turns.resize(chosenTurns);
}

void Enclosure::conclude(const Tally& tally, const Medium& medium)
{
    if (tally.landings == 0) {
        return;
    }
    meanFreePath_ = tally.metres / tally.landings;
    closedness_ = static_cast<float>(tally.secondLandings / tally.firstLandings);

    const Bands reflected = (tally.reflected / static_cast<float>(tally.flights)).max(1e-6F);
    const Bands nepersPerMetre =
        -reflected.log() / static_cast<float>(std::max(meanFreePath_, 0.01)) + medium.lossPerMetre;
    const auto sixtyDecibels = static_cast<float>(6 * std::numbers::ln10 / medium.speed);
    decay_.times = (sixtyDecibels / nepersPerMetre).min(longestDecay);

    // Scattered sound sets in with the first echoes, and mirrored sound with those of third order.
    const double mirrored = tally.firstMirroredShares / tally.firstLandings;
    decay_.onset = (0.25 + 1.5 * mirrored) * meanFreePath_ / medium.speed;
}

void Enclosure::shareOut()
{
    shares_.fill(1e-9F);
    std::array<float, Reverberator::outputCount> counts{};
    for (std::size_t index = 0; index < walkCount; ++index) {
        const auto nearest =
            std::ranges::max_element(directions(), {}, [&](const Vector3& direction) {
                return direction.dot(firstWalkDirections()[index]);
            });
        const auto place = static_cast<std::size_t>(nearest - directions().begin());
        shares_.at(place) += std::sqrt(midBand(walks_[index].lateShare));
        ++counts.at(place);
    }

    std::ranges::transform(shares_, counts, shares_.begin(), std::divides());
    const float sum = std::accumulate(shares_.begin(), shares_.end(), 0.0F);
    for (float& share : shares_) {
        share /= sum;
    }
}

/// A surface that the source lights with cos / r^2 sends the listener 1 / pi of that for each
/// steradian. Very near the source, one walk would outweigh all the others.
Bands Enclosure::lateIntensity(const Walk& walk, Sight& sight) const
{
    if (walk.turns.empty()) {
        return Bands::Zero();
    }

    const Vector3 toSource = sight.source() - walk.turns.back();
    const double cosine = walk.lastNormal.dot(toSource.normalized());
    if (cosine <= 0 || !sight.isClear(sight.source(), walk.turns.back())) {
        return Bands::Zero();
    }
    const double distance = std::max({toSource.norm(), 0.2 * meanFreePath_, 0.3});
    return walk.lateShare * static_cast<float>(4 * cosine / (distance * distance)) /
           static_cast<float>(walks_.size());
}

} // namespace scenesound::core
