#include "renderer/layout/speaker_array.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

struct UsualPlace {
    const char* name;
    double azimuth;
    double elevation;
};

/// In the order of `Speaker`.
constexpr std::array<UsualPlace, 18> usualPlaces{{
    {"front left", 30, 0},
    {"front right", -30, 0},
    {"centre", 0, 0},
    {"LFE", 0, 0},
    {"back left", 150, 0},
    {"back right", -150, 0},
    {"front left of centre", 15, 0},
    {"front right of centre", -15, 0},
    {"back centre", 180, 0},
    {"side left", 90, 0},
    {"side right", -90, 0},
    {"top centre", 0, 90},
    {"top front left", 45, 45},
    {"top front centre", 0, 45},
    {"top front right", -45, 45},
    {"top back left", 135, 45},
    {"top back centre", 180, 45},
    {"top back right", -135, 45},
}};

const UsualPlace& usualPlaceOf(Speaker speaker)
{
    return usualPlaces.at(static_cast<std::size_t>(speaker));
}

ChannelLayout cubeChannels()
{
    using enum Speaker;
    return {FrontLeft,    FrontRight,    BackLeft,    BackRight,
            TopFrontLeft, TopFrontRight, TopBackLeft, TopBackRight};
}

} // namespace

Eigen::Vector3d directionOf(double azimuth, double elevation)
{
    const double turn = azimuth * std::numbers::pi / 180;
    const double rise = elevation * std::numbers::pi / 180;
    return {-std::sin(turn) * std::cos(rise), std::sin(rise), -std::cos(turn) * std::cos(rise)};
}

Eigen::Vector3d usualDirection(const ChannelLayout& layout, std::size_t channel)
{
    const Speaker speaker = layout.at(channel);
    if (speaker == Speaker::Unknown) {
        const auto count = static_cast<double>(layout.size());
        return directionOf(-360 * (static_cast<double>(channel) - 0.5) / count, 0);
    }

    const auto has = [&layout](Speaker other) { return std::ranges::count(layout, other) > 0; };
    const bool isFront = speaker == Speaker::FrontLeft || speaker == Speaker::FrontRight;
    const bool isSurround = speaker == Speaker::BackLeft || speaker == Speaker::BackRight ||
                            speaker == Speaker::SideLeft || speaker == Speaker::SideRight;

    // Files call a lone surround pair "side" or "back"; it is the same pair.
    const bool hasLonePair = has(Speaker::BackLeft) != has(Speaker::SideLeft);
    const bool isSquare = hasLonePair && !has(Speaker::FrontCenter);

    const UsualPlace& place = usualPlaceOf(speaker);
    double azimuth = std::abs(place.azimuth);
    if (isSquare && isFront) {
        azimuth = 45;
    } else if (hasLonePair && isSurround) {
        azimuth = isSquare ? 135 : 110;
    }
    double elevation = place.elevation;
    if (layout == cubeChannels()) {
        const double corner = std::atan(1 / std::numbers::sqrt2) * 180 / std::numbers::pi;
        elevation = elevation > 0 ? corner : -corner;
    }
    return directionOf(std::copysign(azimuth, place.azimuth), elevation);
}

SpeakerArray usualArray(const ChannelLayout& layout)
{
    SpeakerArray array(layout.size());
    for (std::size_t channel = 0; channel < layout.size(); ++channel) {
        array[channel].name = usualPlaceOf(layout[channel]).name;
        array[channel].direction = usualDirection(layout, channel);
        array[channel].channel = channel;
        array[channel].purpose = layout[channel];
    }
    return array;
}

SpeakerArray cubeArray()
{
    SpeakerArray array = usualArray(cubeChannels());
    for (Loudspeaker& speaker : array) {
        speaker.name.insert(0, speaker.direction.y() > 0 ? "" : "bottom ");
    }
    return array;
}

} // namespace scenesound::core
