#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/resampler.h"

#include <array>

namespace scenesound::core {

/// Two stages that together act as a sinc of 32 taps, at a fraction of its cost.
///
/// The first finds the signal's midpoints, halfway between its samples. That doubles the rate, so
/// the second needs few points: between two samples, the signal is a polynomial in the distance
/// from their midpoint, whose coefficients are weighted sums of that midpoint and the five points
/// on each side of it (C. W. Farrow, "A continuously variable digital delay element", 1988).
///
/// No coefficient depends on the position. So each lane of a vector works on a frame of its own,
/// and nothing is summed across lanes.
struct FarrowTable {
    static constexpr std::size_t midpointPairs = 16;
    static constexpr std::size_t pointPairs = 5;
    static constexpr std::size_t degree = 6;

    /// Midpoints before the one in the middle that a polynomial needs, and samples before its own.
    static constexpr std::size_t reach = pointPairs / 2;
    static constexpr std::size_t lookBack = midpointPairs - 1 + reach;

    /// For the sum of each pair of samples round a midpoint, the nearest first.
    std::array<float, midpointPairs> midpointWeights{};

    /// For each power: the weight of the middle point, then of each pair of points round it. Even
    /// powers take a pair's sum; odd ones take the later point less the earlier.
    std::array<std::array<float, pointPairs + 1>, degree + 1> pointWeights{};
};

/// For reading no faster than the output's rate, or only just: the usual case.
class FarrowResampler : public Resampler {
public:
    FarrowResampler();

    [[nodiscard]] const FarrowTable& table() const { return table_; }

    /// The first stage's result for a whole signal: the value between each sample and the next.
    /// Whoever keeps it for a signal that is read often halves the cost of reading.
    static AlignedBuffer midpointsOf(std::span<const float> samples);

    void process(const ReadInput& input, const ReadPath& path,
                 std::span<float> output) const noexcept override;

private:
    FarrowTable table_;
};

} // namespace scenesound::core
