#pragma once

#include "strategies/channel_layout.h"

#include <optional>
#include <string>

namespace scenesound::core {

/// One loudspeaker in the listener's room.
struct Loudspeaker {
    std::string name;

    /// Of length 1, in the listener's coordinates: x to the right, y up, -z ahead.
    Eigen::Vector3d direction = -Eigen::Vector3d::UnitZ();

    /// In metres. Without one it counts as being as far away as the farthest.
    std::optional<double> distance;

    double trim = 0;         ///< In decibels.
    std::size_t channel = 0; ///< Of the output, from 0.

    /// Its place in a channel mask. `LowFrequency` gets LFE channels and nothing else.
    Speaker purpose = Speaker::Unknown;

    /// The JACK port that it hangs on, or nothing.
    std::string port;

    bool operator==(const Loudspeaker&) const = default;
    [[nodiscard]] bool isSubwoofer() const { return purpose == Speaker::LowFrequency; }
};

/// At least one is no subwoofer. No two share a channel, nor a direction unless one is a subwoofer.
using SpeakerArray = std::vector<Loudspeaker>;

inline constexpr std::size_t mostOutputChannels = 64;

/// In degrees: the azimuth runs from the front to the left, and the elevation upwards.
Eigen::Vector3d directionOf(double azimuth, double elevation);

/// Where the loudspeaker of a channel usually stands (ITU-R BS.2051), which depends on the others.
/// Channels of unknown purpose stand in a ring.
Eigen::Vector3d usualDirection(const ChannelLayout& layout, std::size_t channel);

/// A loudspeaker for each channel, in its usual direction.
SpeakerArray usualArray(const ChannelLayout& layout);

/// Eight at the corners of a cube: left before right, front before back, lower before upper.
SpeakerArray cubeArray();

} // namespace scenesound::core
