#pragma once

#include "renderer/dsp/aligned_buffer.h"

#include <span>

namespace scenesound::core {

/// Sends one channel through a curve, at a multiple of its rate if that is to alias less.
class CurveShaper {
public:
    /// In frames, with oversampling. Half is spent on the way up, and half on the way down.
    static constexpr std::size_t filterLatency = 64;

    /// The curve reaches from -1 to 1. It has at least two points, and must outlive the shaper.
    CurveShaper(std::span<const float> curve, std::size_t oversampling);

    /// Works in place, on a quantum that is aligned.
    void process(std::span<float> samples) noexcept;

private:
    /// The samples that lie at one offset between those of the plain rate.
    struct Phase {
        std::vector<float> upTaps;
        std::vector<float> downTaps;
        AlignedBuffer shaped; ///< The recent past, and then a quantum.
    };

    void shape(std::span<float> samples) const noexcept;

    std::span<const float> curve_;
    std::vector<Phase> phases_;
    AlignedBuffer input_; ///< As `shaped` is laid out.
};

} // namespace scenesound::core
