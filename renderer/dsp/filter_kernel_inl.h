// KernelSet::filter and filterFading. kernels.cpp includes this once for each instruction set.
#if defined(SCENESOUND_FILTER_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SCENESOUND_FILTER_KERNEL_INL_H
#undef SCENESOUND_FILTER_KERNEL_INL_H
#else
#define SCENESOUND_FILTER_KERNEL_INL_H
#endif

#include "renderer/dsp/kernels.h"

#include <hwy/highway.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace scenesound::core::HWY_NAMESPACE::filter {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kernelWidth>;
using FloatVector = hn::Vec<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

/// So many vectors of output from `input` on, through each of the filters.
template <std::size_t Vectors, std::size_t Filters>
HWY_INLINE auto convolveTile(const float* input, const std::array<const float*, Filters>& filters,
                             std::size_t taps)
{
    const FloatTag floats;
    std::array<std::array<FloatVector, Vectors>, Filters> sums{};
#pragma GCC unroll 16
    for (std::size_t index = 0; index < Vectors * Filters; ++index) {
        sums[index / Vectors][index % Vectors] = Zero(floats);
    }

    for (std::size_t tap = 0; tap < taps; ++tap) {
#pragma GCC unroll 8
        for (std::size_t vector = 0; vector < Vectors; ++vector) {
            const FloatVector samples = LoadU(floats, input + vector * lanes - tap);
#pragma GCC unroll 2
            for (std::size_t filter = 0; filter < Filters; ++filter) {
                sums[filter][vector] =
                    MulAdd(samples, Set(floats, filters[filter][tap]), sums[filter][vector]);
            }
        }
    }
    return sums;
}

template <std::size_t Vectors>
HWY_INLINE void addSteadyTile(const float* input, std::span<const float> taps, float* output)
{
    const FloatTag floats;
    const auto [sums] = convolveTile<Vectors, 1>(input, {taps.data()}, taps.size());
#pragma GCC unroll 8
    for (std::size_t vector = 0; vector < Vectors; ++vector, output += lanes) {
        Store(Add(Load(floats, output), sums[vector]), floats, output);
    }
}

inline void addSteady(const float* input, std::span<const float> taps, std::span<float> output)
{
    constexpr std::size_t tile = 8;
    std::size_t first = 0;
    for (; first + tile * lanes <= output.size(); first += tile * lanes) {
        addSteadyTile<tile>(input + first, taps, &output[first]);
    }
    for (; first < output.size(); first += lanes) {
        addSteadyTile<1>(input + first, taps, &output[first]);
    }
}

template <std::size_t Vectors>
HWY_INLINE void addFadingTile(const float* input, std::span<const float> from,
                              std::span<const float> to, float step, std::size_t first,
                              float* output)
{
    const FloatTag floats;
    const auto [former, later] =
        convolveTile<Vectors, 2>(input + first, {from.data(), to.data()}, from.size());
#pragma GCC unroll 8
    for (std::size_t vector = 0; vector < Vectors; ++vector, first += lanes) {
        const FloatVector frame = Add(Iota(floats, 0), Set(floats, static_cast<float>(first)));
        const FloatVector faded = MulAdd(Mul(frame, Set(floats, step)),
                                         Sub(later[vector], former[vector]), former[vector]);
        Store(Add(Load(floats, output + first), faded), floats, output + first);
    }
}

inline void addFading(const float* input, std::span<const float> from, std::span<const float> to,
                      float step, std::span<float> output)
{
    constexpr std::size_t tile = 4;
    std::size_t first = 0;
    for (; first + tile * lanes <= output.size(); first += tile * lanes) {
        addFadingTile<tile>(input, from, to, step, first, output.data());
    }
    for (; first < output.size(); first += lanes) {
        addFadingTile<1>(input, from, to, step, first, output.data());
    }
}

} // namespace scenesound::core::HWY_NAMESPACE::filter
HWY_AFTER_NAMESPACE();

#endif
