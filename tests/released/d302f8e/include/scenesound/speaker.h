#pragma once

#include <cstdint>

namespace scenesound {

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

} // namespace scenesound
