#pragma once

#include <cstddef>
#include <span>

namespace scenesound::core {

/// Where each output frame n reads its input: at start + n * step + n^2 * bend input frames.
struct ReadPath {
    double start = 0;
    double step = 1;
    double bend = 0;

    [[nodiscard]] double at(double frame) const { return start + frame * (step + frame * bend); }
    [[nodiscard]] double ratioAt(double frame) const { return step + 2 * frame * bend; }
};

/// A stretch of a signal.
struct ReadInput {
    std::span<const float> samples;

    /// Empty, or as many as the samples: see `FarrowResampler::midpointsOf`. They only save time.
    std::span<const float> midpoints = {};
};

/// Reads a signal between its samples, without adding frequencies that it did not have. A resampler
/// has no state, so all voices share a few.
class Resampler {
public:
    /// The largest ratio of input frames to output frames that any resampler serves.
    static constexpr double mostRatio = 128;

    /// The fastest one that lets nothing audible alias at this ratio. The first call builds them
    /// all, so it must not be on the audio thread.
    static const Resampler& forRatio(double ratio) noexcept;

    Resampler(double highestRatio, std::size_t lookBack, std::size_t margin)
        : highestRatio_(highestRatio), lookBack_(lookBack), margin_(margin)
    {
    }

    virtual ~Resampler() = default;

    [[nodiscard]] double highestRatio() const { return highestRatio_; }

    /// Position 0 of a path is this sample of the input.
    [[nodiscard]] std::size_t lookBack() const { return lookBack_; }

    /// How long the input must be for so many frames of a path.
    [[nodiscard]] std::size_t inputLength(const ReadPath& path, std::size_t frames) const
    {
        return static_cast<std::size_t>(path.at(static_cast<double>(frames))) + margin_;
    }

    /// The path must start at or after 0 and never turn back. It may pass `highestRatio()`, at the
    /// price of aliases, up to `mostRatio`. The output must be aligned; what is left of its last
    /// `kernelWidth` floats may be overwritten.
    virtual void process(const ReadInput& input, const ReadPath& path,
                         std::span<float> output) const noexcept = 0;

private:
    double highestRatio_;
    std::size_t lookBack_;
    std::size_t margin_;
};

/// An ideal low-pass filter of `cutoff` cycles a sample, `offset` samples from its peak of 1.
double sinc(double offset, double cutoff);

/// The same under a Kaiser window for 96 dB that reaches `halfWidth` samples to each side. Its 6 dB
/// point is at the cutoff. It is not normalised.
double windowedSinc(double offset, double cutoff, double halfWidth);

/// With that window, the transition is this many cycles a sample wide, over the number of taps.
inline constexpr double transitionTimesTaps = 6.13;

} // namespace scenesound::core
