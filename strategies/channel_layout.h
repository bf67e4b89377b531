#pragma once

#include <Eigen/Core>

#include <cstdint>
#include <vector>

namespace scenesound::core {

/// The loudspeaker that a channel is meant for, in the order of the bits of a WAVE channel mask.
enum class Speaker : std::uint8_t {
    FrontLeft,
    FrontRight,
    FrontCenter,
    LowFrequency,
    BackLeft,
    BackRight,
    FrontLeftOfCenter,
    FrontRightOfCenter,
    BackCenter,
    SideLeft,
    SideRight,
    TopCenter,
    TopFrontLeft,
    TopFrontCenter,
    TopFrontRight,
    TopBackLeft,
    TopBackCenter,
    TopBackRight,
    Unknown,
};

/// One entry a channel.
using ChannelLayout = std::vector<Speaker>;

/// Where each channel's loudspeaker stands in a box that reaches from -1 to 1 on every axis, with
/// its front at -Z. Channels of unknown purpose stand in a ring.
std::vector<Eigen::Vector3d> constellationOf(const ChannelLayout& layout);

} // namespace scenesound::core
