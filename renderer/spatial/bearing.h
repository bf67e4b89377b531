#pragma once

#include "strategies/channel_layout.h"

#include <Eigen/Geometry>

#include <optional>

namespace scenesound::core {

// Directions are in the listener's coordinates: x to the right, y up, -z ahead.

/// What a voice's channel is meant for. It does not change.
struct ChannelRole {
    /// For channel `channel` of a clip, which may be a sound field.
    static ChannelRole of(const ChannelLayout& layout, std::size_t channel, bool isSoundField);

    /// Where it goes when its source is fanned out: in stereo from -1 (left) to 1 (right), and
    /// elsewhere in a direction of length 1.
    float side = 0;
    Eigen::Vector3f direction = Eigen::Vector3f::Zero();

    bool isLowFrequency = false;
    bool isSpatialized = true;
    bool isEqualPower = false; ///< In stereo.
    bool usesHrtf = true;      ///< On headphones. Otherwise it is panned as in stereo.
    bool staysInBed = false;   ///< On headphones it never gets filters of its own.

    /// The channel of the output that it is meant for as it is.
    std::optional<std::uint8_t> wire;

    /// Above 0, the channel is the harmonic of that index in a sound field of this order.
    std::uint8_t fieldOrder = 0;
    std::uint8_t harmonic = 0;
};

/// Where a voice is heard from.
struct Bearing {
    /// From the listener, in metres. Zero is no direction.
    Eigen::Vector3f offset = Eigen::Vector3f::Zero();

    /// How far the voice is drawn from there towards its channel's own place: 0 to 1.
    float fan = 0;

    /// For a sound field: turns its directions into the listener's, and then perhaps into their
    /// opposites.
    Eigen::Quaternion<float, Eigen::DontAlign> fieldOrientation = Eigen::Quaternionf::Identity();
    bool isFieldMirrored = false;

    /// The direction, after fanning. Its length is 1, but falls to 0 where there is no direction,
    /// so that a voice that passes through the head does not jump.
    [[nodiscard]] Eigen::Vector3f heading(const ChannelRole& role) const noexcept;
};

/// How a tracked head is turned on the listener's body over one block. Plans know only the body, so
/// that a turn is heard in the very next block.
struct HeadTurn {
    /// Takes the body's directions to the head's.
    Eigen::Quaternionf toHead = Eigen::Quaternionf::Identity();

    bool isTurned = false;
    bool isNew = false; ///< Whether the block before had another.

    /// Goes on to a block in which the head has this orientation on the body.
    void moveTo(const Eigen::Quaternionf& orientation) noexcept;

    [[nodiscard]] Bearing applyTo(Bearing bearing) const noexcept
    {
        if (isTurned) {
            bearing.offset = toHead * bearing.offset;
            bearing.fieldOrientation = toHead * bearing.fieldOrientation;
        }
        return bearing;
    }
};

/// In metres. Nearer to the listener than this, rounding errors would decide the direction.
inline constexpr float leastPannedDistance = 0.001F;

} // namespace scenesound::core
