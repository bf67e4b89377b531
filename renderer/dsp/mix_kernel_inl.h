// KernelSet::mix. kernels.cpp includes this once for each instruction set.
#if defined(SCENESOUND_MIX_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SCENESOUND_MIX_KERNEL_INL_H
#undef SCENESOUND_MIX_KERNEL_INL_H
#else
#define SCENESOUND_MIX_KERNEL_INL_H
#endif

#include "renderer/dsp/kernels.h"

#include <hwy/highway.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace scenesound::core::HWY_NAMESPACE::mix {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kernelWidth>;
using FloatVector = hn::Vec<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

/// Adds to so many vectors from frame `first` on. Their sums stay in registers through all feeds.
template <std::size_t Vectors>
HWY_INLINE void addTile(std::span<const Feed> feeds, std::size_t first, float* HWY_RESTRICT output)
{
    const FloatTag floats;
    std::array<FloatVector, Vectors> byStart{};
    std::array<FloatVector, Vectors> byStep{};
#pragma GCC unroll 8
    for (std::size_t vector = 0; vector < Vectors; ++vector) {
        byStart[vector] = Load(floats, output + first + vector * lanes);
        byStep[vector] = Zero(floats);
    }

    for (const Feed& feed : feeds) {
#pragma GCC unroll 8
        for (std::size_t vector = 0; vector < Vectors; ++vector) {
            const FloatVector samples = Load(floats, feed.samples + first + vector * lanes);
            byStart[vector] = MulAdd(samples, Set(floats, feed.start), byStart[vector]);
            byStep[vector] = MulAdd(samples, Set(floats, feed.step), byStep[vector]);
        }
    }

    FloatVector frame = Add(Iota(floats, 0), Set(floats, static_cast<float>(first)));
#pragma GCC unroll 8
    for (std::size_t vector = 0; vector < Vectors; ++vector) {
        Store(MulAdd(frame, byStep[vector], byStart[vector]), floats,
              output + first + vector * lanes);
        frame = Add(frame, Set(floats, lanes));
    }
}

inline void add(std::span<const Feed> feeds, std::span<float> output)
{
    constexpr std::size_t tile = 4;
    std::size_t first = 0;
    for (; first + tile * lanes <= output.size(); first += tile * lanes) {
        addTile<tile>(feeds, first, output.data());
    }
    for (; first < output.size(); first += lanes) {
        addTile<1>(feeds, first, output.data());
    }
}

} // namespace scenesound::core::HWY_NAMESPACE::mix
HWY_AFTER_NAMESPACE();

#endif
