#pragma once

#include "renderer/dsp/farrow_resampler.h"
#include "renderer/dsp/sinc_resampler.h"

namespace scenesound {

/// Voices are mixed this many at a time, so that each output vector is loaded once for them all.
inline constexpr std::size_t mixGroupSize = 8;

/// Frame n of voice v is weighted with start[v] + n * step[v].
struct GroupGains {
    std::array<float, mixGroupSize> start{};
    std::array<float, mixGroupSize> step{};
};

/// The inner loops, built for one instruction set.
struct KernelSet {
    const char* name;

    // These two work on the terms of Resampler::process.
    void (*readFarrow)(std::span<const float> input, const FarrowTable& table, const ReadPath& path,
                       std::span<float> output);
    void (*readPolyphase)(std::span<const float> input, const PolyphaseTable& table,
                          const ReadPath& path, std::span<float> output);

    /// Adds a group of voices to one output channel. `voices` holds them one after another. All are
    /// aligned and of the same length, a multiple of `kernelWidth`.
    void (*mixGroup)(std::span<const float> voices, const GroupGains& gains,
                     std::span<float> output);
};

/// Those for the widest vectors that this processor has. The first call finds out which that is, so
/// it must not be on the audio thread.
const KernelSet& kernels() noexcept;

/// The same arithmetic in plain loops, for processors without vectors and for the tests.
const KernelSet& referenceKernels() noexcept;

} // namespace scenesound
