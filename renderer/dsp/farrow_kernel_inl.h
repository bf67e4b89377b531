// KernelSet::readFarrow. kernels.cpp includes this once for each instruction set.
#if defined(SCENESOUND_FARROW_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SCENESOUND_FARROW_KERNEL_INL_H
#undef SCENESOUND_FARROW_KERNEL_INL_H
#else
#define SCENESOUND_FARROW_KERNEL_INL_H
#endif

#include "renderer/dsp/kernels.h"

#include <hwy/highway.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace scenesound::HWY_NAMESPACE::farrow {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kernelWidth>;
using FloatVector = hn::Vec<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

/// Frames are done in stretches that span at most this many input samples.
constexpr std::size_t longestStretch = 320;

/// `midpoints[i]` lies between `samples[i]` and the next. Fills whole vectors.
HWY_INLINE void findMidpoints(const float* HWY_RESTRICT samples, const FarrowTable& table,
                              std::size_t count, float* HWY_RESTRICT midpoints)
{
    const FloatTag floats;
    for (std::size_t index = 0; index < count; index += lanes) {
        const float* before = samples + index;

        // Two sums, so that neither waits for its own last result. The smallest terms come first.
        std::array<FloatVector, 2> sums{Zero(floats), Zero(floats)};
#pragma GCC unroll 16
        for (std::size_t rank = 1; rank <= FarrowTable::midpointPairs; ++rank) {
            const std::size_t pair = FarrowTable::midpointPairs - rank;
            const FloatVector both =
                Add(LoadU(floats, before - pair), LoadU(floats, before + 1 + pair));
            sums[pair % 2] = MulAdd(both, Set(floats, table.midpointWeights[pair]), sums[pair % 2]);
        }
        Store(Add(sums[0], sums[1]), floats, midpoints + index);
    }
}

/// For each power, its coefficient in each interval between two samples.
using Polynomials =
    std::array<std::array<float, longestStretch + 2 * kernelWidth>, FarrowTable::degree + 1>;

/// Finds the even powers' coefficients, or the odd ones'. Apart, their weights fit the registers.
template <std::size_t Parity>
HWY_INLINE void findCoefficients(const float* HWY_RESTRICT samples,
                                 const float* HWY_RESTRICT midpoints, const FarrowTable& table,
                                 std::size_t count, Polynomials& polynomials)
{
    const FloatTag floats;
    const auto weights = table.pointWeights;

    for (std::size_t index = 0; index < count; index += lanes) {
        std::array<FloatVector, FarrowTable::pointPairs + 1> pairs{
            LoadU(floats, midpoints + index)};
#pragma GCC unroll 8
        for (std::size_t pair = 1; pair < pairs.size(); ++pair) {
            const float* points = (pair % 2 == 0 ? midpoints : samples) + index;
            const FloatVector earlier = LoadU(floats, points - pair / 2);
            const FloatVector later = LoadU(floats, points + (pair + 1) / 2);
            pairs[pair] = Parity == 0 ? Add(later, earlier) : Sub(later, earlier);
        }

#pragma GCC unroll 8
        for (std::size_t power = Parity; power <= FarrowTable::degree; power += 2) {
            FloatVector sum = Mul(pairs[Parity], Set(floats, weights[power][Parity]));
#pragma GCC unroll 8
            for (std::size_t pair = Parity + 1; pair < pairs.size(); ++pair) {
                sum = MulAdd(pairs[pair], Set(floats, weights[power][pair]), sum);
            }
            Store(sum, floats, &polynomials[power][index]);
        }
    }
}

/// Where the first frame of each vector reads, and how fast it moves on.
struct VectorStarts {
    alignas(64) std::array<std::int32_t, longestStretch> interval;
    alignas(64) std::array<float, longestStretch> offset;
    alignas(64) std::array<float, longestStretch> ratio;
};

/// The path needs doubles, but within one vector floats are exact to a millionth of a sample.
HWY_INLINE void findVectorStarts(const ReadPath& path, std::size_t stride, std::size_t count,
                                 VectorStarts& starts)
{
    const hn::CappedTag<double, kernelWidth> doubles;
    const hn::Rebind<std::int32_t, decltype(doubles)> integers;
    const hn::Rebind<float, decltype(doubles)> floats;

    const auto bend = Set(doubles, path.bend);
    auto frame = Mul(Iota(doubles, 0), Set(doubles, static_cast<double>(stride)));
    for (std::size_t index = 0; index < count; index += Lanes(doubles)) {
        const auto meanRatio = MulAdd(bend, frame, Set(doubles, path.step));
        const auto position = MulAdd(meanRatio, frame, Set(doubles, path.start));
        const auto interval = Floor(position);

        Store(DemoteTo(integers, interval), integers, &starts.interval[index]);
        Store(DemoteTo(floats, Sub(position, interval)), floats, &starts.offset[index]);
        Store(DemoteTo(floats, MulAdd(bend, frame, meanRatio)), floats, &starts.ratio[index]);
        frame = Add(frame, Set(doubles, static_cast<double>(stride * Lanes(doubles))));
    }
}

/// The signal at `offsets` from the start of interval `first`, each from 0 to `lanes`.
HWY_INLINE FloatVector evaluate(const Polynomials& polynomials, std::int32_t first,
                                FloatVector offsets)
{
    const FloatTag floats;
    const FloatVector interval = Min(Max(Floor(offsets), Zero(floats)), Set(floats, lanes - 1));
    const auto lookUp = IndicesFromVec(floats, NearestInt(interval));
    const FloatVector fromMiddle = Sub(Sub(offsets, Set(floats, 0.5F)), interval);

    FloatVector result = TableLookupLanes(LoadU(floats, polynomials.back().data() + first), lookUp);
#pragma GCC unroll 8
    for (std::size_t rank = 1; rank <= FarrowTable::degree; ++rank) {
        const FloatVector coefficients =
            LoadU(floats, polynomials[FarrowTable::degree - rank].data() + first);
        result = MulAdd(result, fromMiddle, TableLookupLanes(coefficients, lookUp));
    }
    return result;
}

/// Reads `count` frames of a path that starts in the interval after `samples[0]`, keeping `stride`
/// frames of each vector.
inline void readStretch(const float* samples, const FarrowTable& table, const ReadPath path,
                        std::size_t count, std::size_t stride, float* HWY_RESTRICT output)
{
    // One more than the last frame is in, since its offset may round up to the next. What fills up
    // the last vectors is never set, and reaches no frame that is kept.
    const auto intervals = static_cast<std::size_t>(path.at(static_cast<double>(count - 1))) + 2;

    alignas(64) std::array<float, longestStretch + 3 * kernelWidth> midpoints;
    findMidpoints(samples - FarrowTable::reach, table, intervals + 2 * FarrowTable::reach,
                  midpoints.data());

    alignas(64) Polynomials polynomials;
    findCoefficients<0>(samples, &midpoints[FarrowTable::reach], table, intervals, polynomials);
    findCoefficients<1>(samples, &midpoints[FarrowTable::reach], table, intervals, polynomials);

    const std::size_t vectors = (count + stride - 1) / stride;
    VectorStarts starts;
    findVectorStarts(path, stride, vectors, starts);

    const FloatTag floats;
    const FloatVector lane = Iota(floats, 0);
    const FloatVector bend = Mul(Mul(lane, lane), Set(floats, static_cast<float>(path.bend)));
    for (std::size_t vector = 0; vector < vectors; ++vector) {
        const FloatVector offsets = MulAdd(lane, Set(floats, starts.ratio[vector]),
                                           Add(bend, Set(floats, starts.offset[vector])));
        StoreU(evaluate(polynomials, starts.interval[vector], offsets), floats,
               output + vector * stride);
    }
}

inline void read(std::span<const float> input, const FarrowTable& table, const ReadPath& path,
                 std::span<float> output)
{
    // The frames of a vector must lie within as many intervals as it has lanes. Above a ratio of 1
    // that takes the last of them away, to be done again by the next vector.
    const double ratio =
        std::max({path.ratioAt(0), path.ratioAt(static_cast<double>(output.size())), 1.0});
    const std::size_t stride = static_cast<std::size_t>((lanes - 1) / ratio) + 1;
    const auto stretch = static_cast<std::size_t>(longestStretch / ratio);

    for (std::size_t first = 0; first < output.size(); first += stretch) {
        const std::size_t count = std::min(stretch, output.size() - first);
        const auto frame = static_cast<double>(first);
        const auto sample = static_cast<std::size_t>(path.at(frame));
        const ReadPath rest{path.at(frame) - static_cast<double>(sample), path.ratioAt(frame),
                            path.bend};
        const float* samples = &input[FarrowTable::lookBack + sample];

        if (stride == lanes && first % lanes == 0) {
            readStretch(samples, table, rest, count, stride, &output[first]);
        } else {
            // Its last vector could reach past the output's padding.
            std::array<float, longestStretch + kernelWidth> frames;
            readStretch(samples, table, rest, count, stride, frames.data());
            std::copy_n(frames.begin(), count, &output[first]);
        }
    }
}

} // namespace scenesound::HWY_NAMESPACE::farrow
HWY_AFTER_NAMESPACE();

#endif
