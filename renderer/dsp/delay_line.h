#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/quantum.h"

#include <cstdint>
#include <span>

namespace scenesound::core {

/// Delays one channel by any number of frames, whole or not. A delay that changes slowly glides,
/// which bends the pitch; one that leaps is cross-faded.
class DelayLine {
public:
    explicit DelayLine(double longestDelay);

    /// How many frames a line for that delay holds.
    static std::size_t lengthFor(double longestDelay);

    /// Works in place, on a quantum that is aligned.
    void process(std::span<float> samples, Sweep delay) noexcept;

private:
    void read(Sweep delay, std::span<float> output) noexcept;
    void readNearby(Sweep delay, std::span<float> output) const noexcept;

    /// `frame` counts from the start of this quantum.
    [[nodiscard]] float at(std::int64_t frame) const noexcept
    {
        return ring_[(start_ + static_cast<std::size_t>(frame)) & (ring_.size() - 1)];
    }

    std::vector<float> ring_; ///< Its length is a power of two.
    std::size_t start_ = 0;
    AlignedBuffer stretch_;
    AlignedBuffer faded_;
};

} // namespace scenesound::core
