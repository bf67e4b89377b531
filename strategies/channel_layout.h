#pragma once

#include <scenesound/speaker.h>

#include <Eigen/Core>

#include <cstdint>
#include <vector>

namespace scenesound::core {

/// One entry a channel.
using ChannelLayout = std::vector<Speaker>;

/// Where each channel's loudspeaker stands in a box that reaches from -1 to 1 on every axis, with
/// its front at -Z. Channels of unknown purpose stand in a ring.
std::vector<Eigen::Vector3d> constellationOf(const ChannelLayout& layout);

} // namespace scenesound::core
