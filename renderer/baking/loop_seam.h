#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace scenesound::core {

/// Makes a stretch of a sound fit to be looped: its end fades into what came just before its start.
class LoopSeam {
public:
    /// The stretch is `length` frames from `start` on. With a start of 0 it changes nothing.
    LoopSeam(std::size_t channels, double rate, std::int64_t start, std::int64_t length);

    /// Takes the sound's next frames, from frame 0 on, and changes them in place.
    void join(std::span<float> interleaved) noexcept;

private:
    std::size_t channels_;
    std::int64_t fadeFrames_;
    std::int64_t length_;
    std::int64_t firstKept_;
    std::int64_t position_ = 0;
    std::vector<float> kept_;
};

} // namespace scenesound::core
