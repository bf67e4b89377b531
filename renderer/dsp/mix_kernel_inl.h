// KernelSet::mixGroup. kernels.cpp includes this once for each instruction set.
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
namespace scenesound::HWY_NAMESPACE::mix {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kernelWidth>;
using FloatVector = hn::Vec<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

inline void add(std::span<const float> voices, const GroupGains& gains, std::span<float> output)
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

} // namespace scenesound::HWY_NAMESPACE::mix
HWY_AFTER_NAMESPACE();

#endif
