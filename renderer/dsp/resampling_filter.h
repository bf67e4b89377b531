#pragma once

#include "renderer/dsp/aligned_buffer.h"

namespace scenesound {

/// A Kaiser-windowed sinc, tabulated at `phases` offsets between two samples.
///
/// To read a signal at position i + f, the rows on both sides of f * phases are blended and
/// applied to the `taps` samples from i - lookBack() on.
class ResamplingFilter {
public:
    /// The largest ratio of input frames to output frames that any filter serves.
    static constexpr double mostRatio = 128;

    /// The shortest filter that lets nothing alias at this ratio. The first call builds them all,
    /// so it must not be on the audio thread.
    static const ResamplingFilter& forRatio(double ratio) noexcept;

    /// `cutoff` is in cycles an input sample, where the response is 6 dB down.
    ResamplingFilter(double highestRatio, double cutoff, std::size_t taps, std::size_t phases);

    [[nodiscard]] double highestRatio() const { return highestRatio_; }
    [[nodiscard]] std::size_t taps() const { return taps_; }
    [[nodiscard]] std::size_t phases() const { return phases_; }
    [[nodiscard]] std::size_t lookBack() const { return taps_ / 2 - 1; }

    /// Row after row, each aligned.
    [[nodiscard]] const float* coefficients() const { return coefficients_.data(); }

private:
    double highestRatio_;
    std::size_t taps_;
    std::size_t phases_;
    AlignedBuffer coefficients_;
};

} // namespace scenesound
