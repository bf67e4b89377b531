#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/farrow_resampler.h"
#include "renderer/dsp/sinc_resampler.h"

#include <array>

namespace scenesound::core {

/// A signal on its way into a mix. Its frame n is weighted with start + n * step.
struct Feed {
    const float* samples = nullptr;
    float start = 0;
    float step = 0;
};

/// The kernels take a spectrum in tiles of `kernelWidth` bins: their real parts, and then their
/// imaginary ones. In a pair of spectra, the left ear's tiles and the right one's take turns.
inline constexpr std::size_t tileSize = 2 * kernelWidth;

struct WeightedPair {
    const float* tiles = nullptr;
    float weight = 0;
};

/// Some spectra on their way through one pair of filters. All is aligned.
struct EarProducts {
    /// The pair is the weighted sum of these, with bin k turned on by k times an angle for each
    /// ear.
    std::span<const WeightedPair> filters;
    std::array<float, 2> turnsPerBin{};

    /// The first tile of each of the spectra, then the second of each, and so on.
    std::span<const float> inputs;
    std::size_t count = 0;

    /// A pair for each input to be added to, so many numbers apart.
    float* sums = nullptr;
    std::size_t sumStride = 0;
};

/// The inner loops, built for one instruction set.
struct KernelSet {
    const char* name;

    // These two work on the terms of Resampler::process.
    void (*readFarrow)(const ReadInput& input, const FarrowTable& table, const ReadPath& path,
                       std::span<float> output);
    void (*readPolyphase)(std::span<const float> input, const PolyphaseTable& table,
                          const ReadPath& path, std::span<float> output);

    /// The Farrow filter's first stage. The result is aligned, and fills whole vectors.
    void (*findMidpoints)(const float* samples, const FarrowTable& table, std::size_t count,
                          float* midpoints);

    // These add to an output that is aligned, and whose length is a multiple of `kernelWidth`.

    /// Each feed is aligned, and as long as the output.
    void (*mix)(std::span<const Feed> feeds, std::span<float> output);

    /// Adds the sum of taps[k] * input[n - k] to frame n, so it reads back before `input`.
    void (*filter)(const float* input, std::span<const float> taps, std::span<float> output);

    /// The same, while the taps go over to as many others: by the share n * step at frame n.
    void (*filterFading)(const float* input, std::span<const float> from, std::span<const float> to,
                         float step, std::span<float> output);

    void (*addEarProducts)(const EarProducts& products);
};

/// Those for the widest vectors that this processor has. The first call finds out which that is, so
/// it must not be on the audio thread.
const KernelSet& kernels() noexcept;

/// The same arithmetic in plain loops, for processors without vectors and for the tests.
const KernelSet& referenceKernels() noexcept;

} // namespace scenesound::core
