// KernelSet::readFarrow and findMidpoints. kernels.cpp includes this once for each instruction set.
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
namespace scenesound::core::HWY_NAMESPACE::farrow {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kernelWidth>;
using FloatVector = hn::Vec<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

using PointWeights = decltype(FarrowTable::pointWeights);

/// Frames are done in stretches that span at most this many input samples.
constexpr std::size_t longestStretch = 320;

/// `midpoints[i]` lies between `samples[i]` and the next. Fills whole vectors.
inline void findMidpoints(const float* HWY_RESTRICT samples, const FarrowTable& table,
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

/// The signal at `offsets` from the middle of the interval after `samples[0]`, each from -1/2 to
/// `lanes` - 1/2.
HWY_INLINE FloatVector evaluate(const float* samples, const float* midpoints,
                                const PointWeights& weights, FloatVector offsets)
{
    // A float this large has no fraction, so adding it rounds, and leaves the result in its low
    // bits.
    const FloatTag floats;
    const hn::RebindToSigned<FloatTag> integers;
    const FloatVector rounder = Set(floats, 0x1.8p23F);
    const FloatVector interval = Add(Min(offsets, Set(floats, lanes - 1)), rounder);
    const auto lookUp =
        IndicesFromVec(floats, And(BitCast(integers, interval), Set(integers, lanes - 1)));
    const FloatVector fromMiddle = Sub(offsets, Sub(interval, rounder));

    const auto gather = [&](const float* points) {
        return TableLookupLanes(LoadU(floats, points), lookUp);
    };

    // The coefficients of the four highest powers. The last pair is the two samples.
    const FloatVector midpoint = gather(midpoints);
    FloatVector third = Zero(floats);
    FloatVector fourth = Mul(midpoint, Set(floats, weights[4][0]));
    FloatVector fifth = Zero(floats);
    FloatVector sixth = Mul(midpoint, Set(floats, weights[6][0]));
    FloatVector sum = Zero(floats);
    FloatVector rise = Zero(floats);
#pragma GCC unroll 8
    for (std::size_t pair = FarrowTable::pointPairs; pair > 0; --pair) {
        const float* points = pair % 2 == 0 ? midpoints : samples;
        const FloatVector earlier = gather(points - pair / 2);
        const FloatVector later = gather(points + (pair + 1) / 2);
        sum = Add(later, earlier);
        rise = Sub(later, earlier);
        third = MulAdd(rise, Set(floats, weights[3][pair]), third);
        fourth = MulAdd(sum, Set(floats, weights[4][pair]), fourth);
        fifth = MulAdd(rise, Set(floats, weights[5][pair]), fifth);
        sixth = MulAdd(sum, Set(floats, weights[6][pair]), sixth);
    }

    // The lower powers need no weights: they make the polynomial meet the samples and the midpoint.
    const FloatVector square = Mul(fromMiddle, fromMiddle);
    const FloatVector inner = Sub(square, Set(floats, 0.25F));
    const FloatVector outer = Add(square, Set(floats, 0.25F));
    const FloatVector sag = Sub(sum, Add(midpoint, midpoint));
    const FloatVector odd = MulAdd(inner, MulAdd(outer, fifth, third), rise);
    const FloatVector even = MulAdd(inner, MulAdd(outer, sixth, fourth), Add(sag, sag));
    return MulAdd(square, even, MulAdd(fromMiddle, odd, midpoint));
}

/// Reads `count` frames of a path that starts in the interval after `samples[0]`, keeping `stride`
/// frames of each vector. `midpoints` is null unless they are known.
inline void readStretch(const float* samples, const float* midpoints, const FarrowTable& table,
                        const ReadPath path, std::size_t count, std::size_t stride,
                        float* HWY_RESTRICT output)
{
    // One more than the last frame is in, since its offset may round up to the next. What fills up
    // the last vectors is never set, and reaches no frame that is kept.
    alignas(64) std::array<float, longestStretch + 3 * kernelWidth> found;
    if (midpoints == nullptr) {
        const auto intervals =
            static_cast<std::size_t>(path.at(static_cast<double>(count - 1))) + 2;
        findMidpoints(samples - FarrowTable::reach, table, intervals + 2 * FarrowTable::reach,
                      found.data());
        midpoints = &found[FarrowTable::reach];
    }

    const PointWeights weights = table.pointWeights;
    const std::size_t vectors = (count + stride - 1) / stride;
    VectorStarts starts;
    findVectorStarts(path, stride, vectors, starts);

    const FloatTag floats;
    const FloatVector lane = Iota(floats, 0);
    const FloatVector bend =
        MulSub(Mul(lane, lane), Set(floats, static_cast<float>(path.bend)), Set(floats, 0.5F));
    for (std::size_t vector = 0; vector < vectors; ++vector) {
        const FloatVector offsets = MulAdd(lane, Set(floats, starts.ratio[vector]),
                                           Add(bend, Set(floats, starts.offset[vector])));
        const std::int32_t first = starts.interval[vector];
        StoreU(evaluate(samples + first, midpoints + first, weights, offsets), floats,
               output + vector * stride);
    }
}

inline void read(const ReadInput& input, const FarrowTable& table, const ReadPath& path,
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
        const float* samples = &input.samples[FarrowTable::lookBack + sample];
        const float* midpoints =
            input.midpoints.empty() ? nullptr : &input.midpoints[FarrowTable::lookBack + sample];

        if (stride == lanes && first % lanes == 0) {
            readStretch(samples, midpoints, table, rest, count, stride, &output[first]);
        } else {
            // Its last vector could reach past the output's padding.
            std::array<float, longestStretch + kernelWidth> frames;
            readStretch(samples, midpoints, table, rest, count, stride, frames.data());
            std::copy_n(frames.begin(), count, &output[first]);
        }
    }
}

} // namespace scenesound::core::HWY_NAMESPACE::farrow
HWY_AFTER_NAMESPACE();

#endif
