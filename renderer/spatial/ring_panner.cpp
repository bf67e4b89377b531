#include "renderer/spatial/ring_panner.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace scenesound::core {
namespace {

constexpr float halfTurn = std::numbers::pi_v<float>;
constexpr float oneDegree = halfTurn / 180;

/// Loudspeakers whose elevations differ by no more can be of one ring.
constexpr float ringThickness = 15.01F * oneDegree;

/// So can those of a whole array that differ by no more, if none stands steeply above another.
constexpr float unevenRingThickness = 30.01F * oneDegree;

constexpr float steepestSharpElevation = 60 * oneDegree;

/// Across a wider gap, VBAP would jump to both loudspeakers as soon as a voice left the one.
constexpr float widestVbapGap = 150 * oneDegree;

float elevationOf(const Eigen::Vector3f& direction) noexcept
{
    return std::asin(std::clamp(direction.y(), -1.0F, 1.0F));
}

/// `from` is (x, z) of the direction that has azimuth 0.
float azimuthOf(const Eigen::Vector3f& direction, const Eigen::Vector2f& from) noexcept
{
    return std::atan2(from.y() * direction.x() - from.x() * direction.z(),
                      from.x() * direction.x() + from.y() * direction.z());
}

/// Whether one stands right above the other, or either at a pole.
bool shareAzimuth(const Eigen::Vector3d& first, const Eigen::Vector3d& second)
{
    const Eigen::Vector2d one(first.x(), first.z());
    const Eigen::Vector2d other(second.x(), second.z());
    return std::min(one.norm(), other.norm()) < 1e-3 ||
           (one.normalized() - other.normalized()).norm() < 1e-3;
}

/// Whether the way from one to the other rises by at most half of how far it leads round.
bool standSideBySide(const Eigen::Vector3f& first, const Eigen::Vector3f& second)
{
    const float rise = std::abs(elevationOf(first) - elevationOf(second));
    return rise <= unevenRingThickness &&
           2 * rise < std::abs(azimuthOf(first, {second.x(), second.z()}));
}

bool isUnevenRing(const Directions& speakers)
{
    for (std::size_t index = 0; index < speakers.size(); ++index) {
        for (std::size_t other = 0; other < index; ++other) {
            if (!standSideBySide(speakers[index].cast<float>(), speakers[other].cast<float>())) {
                return false;
            }
        }
    }
    return true;
}

/// The indices of the loudspeakers of each ring, from the lowest up.
std::vector<std::vector<std::size_t>> sortIntoRings(const Directions& speakers)
{
    const auto elevation = [&](std::size_t speaker) {
        return elevationOf(speakers[speaker].cast<float>());
    };
    std::vector<std::size_t> order(speakers.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, elevation);
    if (isUnevenRing(speakers)) {
        return {order};
    }

    std::vector<std::vector<std::size_t>> rings;
    for (const std::size_t speaker : order) {
        const bool fitsLastRing =
            !rings.empty() && elevation(speaker) - elevation(rings.back()[0]) <= ringThickness &&
            std::ranges::none_of(rings.back(), [&](std::size_t member) {
                return shareAzimuth(speakers[speaker], speakers[member]);
            });
        if (!fitsLastRing) {
            rings.emplace_back();
        }
        rings.back().push_back(speaker);
    }
    return rings;
}

} // namespace

bool isFlat(const Directions& speakers)
{
    return sortIntoRings(speakers).size() == 1;
}

RingPanner::RingPanner(const Directions& speakers, PairLaw law)
    : AmplitudePanner(speakers.size()), law_(law)
{
    for (const std::vector<std::size_t>& members : sortIntoRings(speakers)) {
        rings_.push_back(makeRing(speakers, members));
    }
}

bool RingPanner::suitsArray() const
{
    const auto isOpen = [](const Ring& ring) {
        return ring.isOneSided && std::abs(ring.lowest) < 40 * oneDegree;
    };
    const auto facesAsFirst = [this](const Ring& ring) {
        return ring.isOneSided && ring.middle.dot(rings_.front().middle) > 0.9F;
    };
    return std::ranges::none_of(rings_, isOpen) || std::ranges::all_of(rings_, facesAsFirst);
}

RingPanner::Ring RingPanner::makeRing(const Directions& speakers,
                                      const std::vector<std::size_t>& members)
{
    Ring ring;
    ring.lowest = elevationOf(speakers[members.front()].cast<float>());
    ring.highest = elevationOf(speakers[members.back()].cast<float>());

    const auto measureFrom = [&](const Eigen::Vector2f& middle) {
        ring.middle = middle;
        ring.stops.clear();
        for (const std::size_t speaker : members) {
            ring.stops.push_back({azimuthOf(speakers[speaker].cast<float>(), middle), speaker});
        }
        std::ranges::sort(ring.stops, {}, &Stop::azimuth);
    };
    measureFrom({0, -1});

    float widestGap = 0;
    float opposite = 0;
    float last = ring.stops.back().azimuth - 2 * halfTurn;
    for (const Stop& stop : ring.stops) {
        if (stop.azimuth - last > widestGap) {
            widestGap = stop.azimuth - last;
            opposite = last + widestGap / 2 + halfTurn;
        }
        last = stop.azimuth;
    }

    measureFrom({-std::sin(opposite), -std::cos(opposite)});
    ring.isOneSided = widestGap > halfTurn - 1e-4F;
    return ring;
}

void RingPanner::addGains(const Eigen::Vector3f& direction, std::span<float> gains) const noexcept
{
    // Most voices of most arrays need no elevation, which takes time to find.
    const float sharpHeight = std::numbers::sqrt3_v<float> / 2;
    if (rings_.size() == 1 && std::abs(direction.y()) <= sharpHeight) {
        addPair(rings_.front(), direction, 1, gains);
        return;
    }

    const float elevation = elevationOf(direction);
    const auto above =
        std::ranges::lower_bound(rings_.begin(), rings_.end() - 1, elevation, {}, &Ring::highest);
    if (above != rings_.begin() && elevation < above->lowest) {
        const Ring& below = *(above - 1);
        const Eigen::Vector2f shares =
            share(elevation - below.highest, above->lowest - below.highest);
        addPair(below, direction, shares[0], gains);
        addPair(*above, direction, shares[1], gains);
        return;
    }

    const float edge =
        std::max(elevation > 0 ? above->highest : -above->lowest, steepestSharpElevation);
    const float beyond = std::abs(elevation) - edge;
    const float spread = beyond > 0 ? beyond / (halfTurn / 2 - edge) : 0;
    addPair(*above, direction, 1 - spread, gains);
    for (const Stop& stop : above->stops) {
        gains[stop.speaker] += spread / std::sqrt(static_cast<float>(above->stops.size()));
    }
}

void RingPanner::addPair(const Ring& ring, const Eigen::Vector3f& direction, float gain,
                         std::span<float> gains) const noexcept
{
    float azimuth = azimuthOf(direction, ring.middle);
    if (ring.isOneSided && std::abs(azimuth) > halfTurn / 2) {
        azimuth = std::copysign(halfTurn, azimuth) - azimuth;
    }

    const auto next = std::ranges::upper_bound(ring.stops, azimuth, {}, &Stop::azimuth);
    const bool isInWidestGap = next == ring.stops.begin() || next == ring.stops.end();
    if (isInWidestGap && ring.isOneSided) {
        gains[(next == ring.stops.begin() ? *next : ring.stops.back()).speaker] += gain;
        return;
    }

    const Stop& first = isInWidestGap ? ring.stops.back() : *(next - 1);
    const Stop& second = isInWidestGap ? ring.stops.front() : *next;
    const auto fromFirst = [&first](float angle) {
        return angle - first.azimuth + (angle < first.azimuth ? 2 * halfTurn : 0);
    };
    const Eigen::Vector2f shares = share(fromFirst(azimuth), fromFirst(second.azimuth));
    gains[first.speaker] += gain * shares[0];
    gains[second.speaker] += gain * shares[1];
}

Eigen::Vector2f RingPanner::share(float angle, float width) const noexcept
{
    // The square root would make an audible gain of the rounding next to a loudspeaker.
    constexpr float rounding = 1e-6F;
    const float way = std::clamp((angle - rounding) / (width - 2 * rounding), 0.0F, 1.0F);
    if (law_ == PairLaw::Chowning) {
        return {std::sqrt(1 - way), std::sqrt(way)};
    }
    const float gap = std::min(width, widestVbapGap);
    return Eigen::Vector2f(std::sin((1 - way) * gap), std::sin(way * gap)).normalized();
}

} // namespace scenesound::core
