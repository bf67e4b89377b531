#include "renderer/dsp/kernels.h"

#include <algorithm>
#include <cstdint>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/dsp/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scenesound::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE

void resample(std::span<const float> input, const ResamplingFilter& filter, const ReadPath& path,
              std::span<float> output)
{
    reference::resample(input, filter, path, output);
}

void mixGroup(std::span<const float> voices, const GroupGains& gains, std::span<float> output)
{
    reference::mixGroup(voices, gains, output);
}

#else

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
HWY_INLINE void tabulate(const ResamplingFilter& filter, const ReadPath& path, double lastPosition,
                         std::size_t firstFrame, std::size_t count, ReadTable& table)
{
    const hn::CappedTag<double, kernelWidth> doubles;
    const hn::Rebind<std::int32_t, decltype(doubles)> integers;
    const hn::Rebind<float, decltype(doubles)> floats;

    const auto start = Set(doubles, path.start);
    const auto step = Set(doubles, path.step);
    const auto bend = Set(doubles, path.bend);
    const auto last = Set(doubles, lastPosition);
    const auto phases = Set(doubles, static_cast<double>(filter.phases()));
    const auto taps = Set(doubles, static_cast<double>(filter.taps()));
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

#pragma GCC unroll 8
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

/// Four frames at a time, so that they share the cost of summing their lanes. `Taps` is a number,
/// or a constant that lets the compiler unroll.
template <typename Taps>
HWY_INLINE void convolveAll(const float* input, const float* coefficients, Taps taps,
                            const ReadTable& table, std::span<float> output)
{
    for (std::size_t index = 0; index < output.size(); index += 4) {
        std::array<FloatVector, 4> sums;
#pragma GCC unroll 4
        for (std::size_t frame = 0; frame < 4; ++frame) {
            sums[frame] = convolve(input + table.firstSample[index + frame],
                                   coefficients + table.firstCoefficient[index + frame], taps,
                                   table.blend[index + frame]);
        }
        const FloatVector blocks =
            addInterleaved(addInterleaved(sums[0], sums[2]), addInterleaved(sums[1], sums[3]));
        storeSumOfBlocks(FloatTag(), blocks, &output[index]);
    }
}

void resample(std::span<const float> input, const ResamplingFilter& filter, const ReadPath& path,
              std::span<float> output)
{
    using UsualTaps = std::integral_constant<std::size_t, 32>;
    const double lastPosition = static_cast<double>(input.size() - filter.taps()) + 0.999999;

    ReadTable table;
    for (std::size_t first = 0; first < output.size(); first += ReadTable::capacity) {
        const auto stretch =
            output.subspan(first, std::min(ReadTable::capacity, output.size() - first));
        tabulate(filter, path, lastPosition, first, stretch.size(), table);
        if (filter.taps() == UsualTaps()) {
            convolveAll(input.data(), filter.coefficients(), UsualTaps(), table, stretch);
        } else {
            convolveAll(input.data(), filter.coefficients(), filter.taps(), table, stretch);
        }
    }
}

void mixGroup(std::span<const float> voices, const GroupGains& gains, std::span<float> output)
{
    const FloatTag floats;
    const GroupGains own = gains; // The compiler can tell that the output does not overlap a copy.
    const FloatVector stride = Set(floats, static_cast<float>(lanes));

    FloatVector frame = Iota(floats, 0);
    for (std::size_t index = 0; index < output.size(); index += lanes) {
        FloatVector sum = Load(floats, &output[index]);
#pragma GCC unroll 8
        for (std::size_t voice = 0; voice < mixGroupSize; ++voice) {
            const FloatVector gain =
                MulAdd(frame, Set(floats, own.step[voice]), Set(floats, own.start[voice]));
            sum = MulAdd(gain, Load(floats, &voices[voice * output.size() + index]), sum);
        }
        Store(sum, floats, &output[index]);
        frame = Add(frame, stride);
    }
}

#endif

const char* targetName()
{
    return hwy::TargetName(HWY_TARGET);
}

} // namespace scenesound::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace scenesound {

HWY_EXPORT(resample);
HWY_EXPORT(mixGroup);
HWY_EXPORT(targetName);

void resample(std::span<const float> input, const ResamplingFilter& filter, const ReadPath& path,
              std::span<float> output) noexcept
{
    HWY_DYNAMIC_DISPATCH(resample)(input, filter, path, output);
}

void mixGroup(std::span<const float> voices, const GroupGains& gains,
              std::span<float> output) noexcept
{
    HWY_DYNAMIC_DISPATCH(mixGroup)(voices, gains, output);
}

const char* prepareKernels()
{
    return HWY_DYNAMIC_DISPATCH(targetName)();
}

} // namespace scenesound
#endif
