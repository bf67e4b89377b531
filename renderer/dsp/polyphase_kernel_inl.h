// KernelSet::readPolyphase. kernels.cpp includes this once for each instruction set.
#if defined(SCENESOUND_POLYPHASE_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SCENESOUND_POLYPHASE_KERNEL_INL_H
#undef SCENESOUND_POLYPHASE_KERNEL_INL_H
#else
#define SCENESOUND_POLYPHASE_KERNEL_INL_H
#endif

#include "renderer/dsp/kernels.h"

#include <hwy/highway.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace scenesound::core::HWY_NAMESPACE::polyphase {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kernelWidth>;
using FloatVector = hn::Vec<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

/// For a stretch of output frames, where each one reads.
struct ReadTable {
    static constexpr std::size_t capacity = 256;

    alignas(64) std::array<std::int32_t, capacity> firstSample;
    alignas(64) std::array<std::int32_t, capacity> firstCoefficient;
    alignas(64) std::array<float, capacity> blend;
};

/// Positions are doubles: a float's rounding would be noise at -94 dB.
HWY_INLINE void tabulate(const PolyphaseTable& filter, const ReadPath& path, double lastPosition,
                         std::size_t firstFrame, std::size_t count, ReadTable& table)
{
    const hn::CappedTag<double, kernelWidth> doubles;
    const hn::Rebind<std::int32_t, decltype(doubles)> integers;
    const hn::Rebind<float, decltype(doubles)> floats;

    const auto start = Set(doubles, path.start);
    const auto step = Set(doubles, path.step);
    const auto bend = Set(doubles, path.bend);
    const auto last = Set(doubles, lastPosition);
    const auto phases = Set(doubles, static_cast<double>(filter.phases));
    const auto taps = Set(doubles, static_cast<double>(filter.taps));
    const auto stride = Set(doubles, static_cast<double>(Lanes(doubles)));

    auto frame = Iota(doubles, static_cast<double>(firstFrame));
    for (std::size_t index = 0; index < count; index += Lanes(doubles)) {
        const auto unbounded = MulAdd(MulAdd(bend, frame, step), frame, start);
        const auto position = Min(Max(unbounded, Zero(doubles)), last);
        const auto sample = Floor(position);
        const auto phase = Mul(Sub(position, sample), phases);
        const auto row = Floor(phase);

        Store(DemoteTo(integers, sample), integers, &table.firstSample[index]);
        Store(DemoteTo(integers, Mul(row, taps)), integers, &table.firstCoefficient[index]);
        Store(DemoteTo(floats, Sub(phase, row)), floats, &table.blend[index]);
        frame = Add(frame, stride);
    }
}

/// One output frame, as a vector whose lanes are yet to be summed.
HWY_INLINE FloatVector convolve(const float* samples, const float* row, std::size_t taps,
                                float blend)
{
    const FloatTag floats;
    const FloatVector first = LoadU(floats, samples);
    FloatVector lower = Mul(first, Load(floats, row));
    FloatVector upper = Mul(first, Load(floats, row + taps));

    for (std::size_t tap = lanes; tap < taps; tap += lanes) {
        const FloatVector next = LoadU(floats, samples + tap);
        lower = MulAdd(next, Load(floats, row + tap), lower);
        upper = MulAdd(next, Load(floats, row + taps + tap), upper);
    }
    return MulAdd(Set(floats, blend), Sub(upper, lower), lower);
}

/// Within each block of four lanes: a0 + a2, b0 + b2, a1 + a3, b1 + b3.
HWY_INLINE FloatVector addInterleaved(FloatVector a, FloatVector b)
{
    const FloatTag floats;
    return Add(InterleaveLower(floats, a, b), InterleaveUpper(floats, a, b));
}

/// Adds a vector's blocks of four lanes, and stores the one that results.
template <typename Tag>
HWY_INLINE void storeSumOfBlocks(Tag tag, hn::Vec<Tag> blocks, float* output)
{
    if constexpr (hn::MaxLanes(Tag()) == 4) {
        Store(blocks, tag, output);
    } else {
        const hn::Half<Tag> half;
        storeSumOfBlocks(half, Add(LowerHalf(half, blocks), UpperHalf(half, blocks)), output);
    }
}

/// Four frames at a time, so that they share the cost of summing their lanes.
HWY_INLINE void convolveFour(const float* input, const PolyphaseTable& filter,
                             const ReadTable& table, std::size_t index, float* output)
{
    std::array<FloatVector, 4> sums{};
#pragma GCC unroll 4
    for (std::size_t frame = 0; frame < sums.size(); ++frame) {
        sums[frame] = convolve(input + table.firstSample[index + frame],
                               filter.coefficients.data() + table.firstCoefficient[index + frame],
                               filter.taps, table.blend[index + frame]);
    }
    storeSumOfBlocks(
        FloatTag(),
        addInterleaved(addInterleaved(sums[0], sums[2]), addInterleaved(sums[1], sums[3])), output);
}

inline void read(std::span<const float> input, const PolyphaseTable& filter, const ReadPath& path,
                 std::span<float> output)
{
    // The frames that only fill up the last vector must stay within the input too.
    const double lastPosition = static_cast<double>(input.size() - filter.taps) + 0.999999;

    ReadTable table;
    for (std::size_t first = 0; first < output.size(); first += ReadTable::capacity) {
        const std::size_t count = std::min(ReadTable::capacity, output.size() - first);
        tabulate(filter, path, lastPosition, first, paddedForKernels(count), table);
        for (std::size_t index = 0; index < count; index += 4) {
            convolveFour(input.data(), filter, table, index, &output[first + index]);
        }
    }
}

} // namespace scenesound::core::HWY_NAMESPACE::polyphase
HWY_AFTER_NAMESPACE();

#endif
