#include "strategies/channel_layout.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// In the order of `Speaker`.
constexpr std::array<std::array<double, 3>, 18> speakerPlaces{{
    {-1, 0, -1},
    {1, 0, -1},
    {0, 0, -1},
    {0, -1, -1},
    {-1, 0, 1},
    {1, 0, 1},
    {-0.5, 0, -1},
    {0.5, 0, -1},
    {0, 0, 1},
    {-1, 0, 0},
    {1, 0, 0},
    {0, 1, 0},
    {-1, 1, -1},
    {0, 1, -1},
    {1, 1, -1},
    {-1, 1, 1},
    {0, 1, 1},
    {1, 1, 1},
}};

/// Clockwise from above, starting left of the front.
Eigen::Vector3d placeInRing(std::size_t index, std::size_t count)
{
    const double angle =
        2 * std::numbers::pi * (static_cast<double>(index) - 0.5) / static_cast<double>(count);
    return {std::sin(angle), 0, -std::cos(angle)};
}

} // namespace

std::vector<Eigen::Vector3d> constellationOf(const ChannelLayout& layout)
{
    if (layout.size() == 1) {
        return {Eigen::Vector3d::Zero()};
    }

    // Files call the surround pair of 5.1 "side" or "back"; it is the same pair.
    const bool hasBackPair = std::ranges::find(layout, Speaker::BackLeft) != layout.end();

    std::vector<Eigen::Vector3d> places;
    for (Speaker speaker : layout) {
        if (!hasBackPair && (speaker == Speaker::SideLeft || speaker == Speaker::SideRight)) {
            speaker = speaker == Speaker::SideLeft ? Speaker::BackLeft : Speaker::BackRight;
        }
        if (speaker == Speaker::Unknown) {
            places.push_back(placeInRing(places.size(), layout.size()));
        } else {
            places.emplace_back(speakerPlaces.at(static_cast<std::size_t>(speaker)).data());
        }
    }

    // A constellation without depth, such as stereo, goes through the middle of the box.
    if (std::ranges::all_of(places, [](const Eigen::Vector3d& place) { return place.z() == -1; })) {
        for (Eigen::Vector3d& place : places) {
            place.z() = 0;
        }
    }
    return places;
}

} // namespace scenesound::core
