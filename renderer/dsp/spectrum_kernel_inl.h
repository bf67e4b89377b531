// KernelSet::blendSpectra and addProduct. kernels.cpp includes this once for each instruction set.
#if defined(SCENESOUND_SPECTRUM_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SCENESOUND_SPECTRUM_KERNEL_INL_H
#undef SCENESOUND_SPECTRUM_KERNEL_INL_H
#else
#define SCENESOUND_SPECTRUM_KERNEL_INL_H
#endif

#include "renderer/dsp/kernels.h"

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace scenesound::core::HWY_NAMESPACE::spectrum {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kernelWidth>;
using FloatVector = hn::Vec<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

inline void blend(std::span<const WeightedSpectrum> parts, float turnPerBin,
                  std::span<float> output)
{
    const FloatTag floats;
    const std::size_t bins = output.size() / 2;

    // The phases of one vector of bins are turned on to give those of the next.
    const FloatVector angles = Mul(Iota(floats, 0), Set(floats, turnPerBin));
    const FloatVector stride = Set(floats, turnPerBin * lanes);
    const FloatVector strideCosine = hn::Cos(floats, stride);
    const FloatVector strideSine = hn::Sin(floats, stride);
    FloatVector cosine = hn::Cos(floats, angles);
    FloatVector sine = hn::Sin(floats, angles);

    for (std::size_t bin = 0; bin < bins; bin += lanes) {
        FloatVector real = Zero(floats);
        FloatVector imaginary = Zero(floats);
        for (const WeightedSpectrum& part : parts) {
            const FloatVector weight = Set(floats, part.weight);
            real = MulAdd(weight, Load(floats, part.bins + bin), real);
            imaginary = MulAdd(weight, Load(floats, part.bins + bins + bin), imaginary);
        }
        Store(NegMulAdd(imaginary, sine, Mul(real, cosine)), floats, &output[bin]);
        Store(MulAdd(imaginary, cosine, Mul(real, sine)), floats, &output[bins + bin]);

        const FloatVector nextCosine = NegMulAdd(sine, strideSine, Mul(cosine, strideCosine));
        sine = MulAdd(sine, strideCosine, Mul(cosine, strideSine));
        cosine = nextCosine;
    }
}

inline void addProduct(const float* first, const float* second, std::span<float> sum)
{
    const FloatTag floats;
    const std::size_t bins = sum.size() / 2;
    for (std::size_t bin = 0; bin < bins; bin += lanes) {
        const FloatVector firstReal = Load(floats, first + bin);
        const FloatVector firstImaginary = Load(floats, first + bins + bin);
        const FloatVector secondReal = Load(floats, second + bin);
        const FloatVector secondImaginary = Load(floats, second + bins + bin);

        const FloatVector real = MulAdd(firstReal, secondReal, Load(floats, &sum[bin]));
        const FloatVector imaginary =
            MulAdd(firstReal, secondImaginary, Load(floats, &sum[bins + bin]));
        Store(NegMulAdd(firstImaginary, secondImaginary, real), floats, &sum[bin]);
        Store(MulAdd(firstImaginary, secondReal, imaginary), floats, &sum[bins + bin]);
    }
}

} // namespace scenesound::core::HWY_NAMESPACE::spectrum
HWY_AFTER_NAMESPACE();

#endif
