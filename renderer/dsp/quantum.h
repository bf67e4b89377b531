#pragma once

#include <cstddef>

namespace scenesound::core {

/// The audio graph works in steps of so many frames, as Web Audio does, whatever the block size.
inline constexpr std::size_t quantumFrames = 128;

/// A value that runs evenly over a quantum.
struct Sweep {
    double from = 0;
    double to = 0;

    [[nodiscard]] bool isSteady() const { return from == to; }
    [[nodiscard]] double step() const { return (to - from) / quantumFrames; }
};

} // namespace scenesound::core
