#pragma once

#include "renderer/dsp/resampling_filter.h"

#include <array>
#include <span>

namespace scenesound {

/// Where each output frame n reads its input: at start + n * step + n^2 * bend input frames.
struct ReadPath {
    double start = 0;
    double step = 1;
    double bend = 0;

    [[nodiscard]] double at(double frame) const { return start + frame * (step + frame * bend); }
};

/// Voices are mixed this many at a time, so that each output vector is loaded once for them all.
inline constexpr std::size_t mixGroupSize = 8;

/// Frame n of voice v is weighted with start[v] + n * step[v].
struct GroupGains {
    std::array<float, mixGroupSize> start{};
    std::array<float, mixGroupSize> step{};
};

// The inner loops. Each runs on the widest vectors that the processor has, chosen at run time.
// Outputs must be aligned, and a multiple of `kernelWidth` long.

/// Position 0 of the path is the one whose first tap is `input[0]`. Positions whose taps would
/// leave the input are held at its edge.
void resample(std::span<const float> input, const ResamplingFilter& filter, const ReadPath& path,
              std::span<float> output) noexcept;

/// Adds a group of voices to one output channel. `voices` holds them one after another, aligned,
/// each as long as the output.
void mixGroup(std::span<const float> voices, const GroupGains& gains,
              std::span<float> output) noexcept;

/// Makes the choice of instruction set now, so that the audio thread need not, and names it.
const char* prepareKernels();

/// The same arithmetic in plain loops, for processors without vectors and for the tests.
namespace reference {

void resample(std::span<const float> input, const ResamplingFilter& filter, const ReadPath& path,
              std::span<float> output) noexcept;

void mixGroup(std::span<const float> voices, const GroupGains& gains,
              std::span<float> output) noexcept;

} // namespace reference
} // namespace scenesound
