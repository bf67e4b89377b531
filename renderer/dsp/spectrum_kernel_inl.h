// KernelSet::addEarProducts. kernels.cpp includes this once for each instruction set.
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

struct Bins {
    FloatVector real;
    FloatVector imaginary;
};

HWY_INLINE Bins loadBins(const float* tile)
{
    return {Load(FloatTag(), tile), Load(FloatTag(), tile + kernelWidth)};
}

HWY_INLINE Bins productOf(const Bins& first, const Bins& second)
{
    return {NegMulAdd(first.imaginary, second.imaginary, Mul(first.real, second.real)),
            MulAdd(first.imaginary, second.real, Mul(first.real, second.imaginary))};
}

HWY_INLINE void addProduct(const Bins& first, const Bins& second, float* tile)
{
    const Bins sum = loadBins(tile);
    Store(NegMulAdd(first.imaginary, second.imaginary, MulAdd(first.real, second.real, sum.real)),
          FloatTag(), tile);
    Store(MulAdd(first.imaginary, second.real, MulAdd(first.real, second.imaginary, sum.imaginary)),
          FloatTag(), tile + kernelWidth);
}

HWY_INLINE Bins blendOf(std::span<const WeightedPair> filters, std::size_t offset)
{
    Bins sum{Zero(FloatTag()), Zero(FloatTag())};
    for (const WeightedPair& filter : filters) {
        const FloatVector weight = Set(FloatTag(), filter.weight);
        const Bins bins = loadBins(filter.tiles + offset);
        sum = {MulAdd(weight, bins.real, sum.real), MulAdd(weight, bins.imaginary, sum.imaginary)};
    }
    return sum;
}

/// The turns of one vector of bins after another.
class Turns {
public:
    explicit HWY_INLINE Turns(float perBin)
        : present_(of(Mul(Iota(FloatTag(), 0), Set(FloatTag(), perBin)))),
          step_(of(Set(FloatTag(), perBin * lanes)))
    {
    }

    HWY_INLINE Bins next()
    {
        const Bins turns = present_;
        present_ = productOf(present_, step_);
        return turns;
    }

private:
    static HWY_INLINE Bins of(FloatVector angles)
    {
        return {hn::Cos(FloatTag(), angles), hn::Sin(FloatTag(), angles)};
    }

    Bins present_;
    Bins step_;
};

/// A vector of each ear's filter stays in registers through all inputs.
HWY_INLINE void addThrough(std::span<const WeightedPair> filters, const EarProducts products)
{
    Turns leftTurns(products.turnsPerBin[0]);
    Turns rightTurns(products.turnsPerBin[1]);
    const std::size_t bins = products.inputs.size() / products.count / 2;

    for (std::size_t bin = 0; bin < bins; bin += lanes) {
        const std::size_t tile = bin / kernelWidth;
        const std::size_t inPair = 2 * tile * tileSize + bin % kernelWidth;
        const Bins left = productOf(blendOf(filters, inPair), leftTurns.next());
        const Bins right = productOf(blendOf(filters, inPair + tileSize), rightTurns.next());

        const float* input = &products.inputs[tile * products.count * tileSize + bin % kernelWidth];
        for (std::size_t index = 0; index < products.count; ++index) {
            const Bins given = loadBins(input + index * tileSize);
            float* sums = products.sums + index * products.sumStride + inPair;
            addProduct(given, left, sums);
            addProduct(given, right, sums + tileSize);
        }
    }
}

inline void addProducts(const EarProducts& products)
{
    // The corners of a triangle are the usual case, and worth a loop of their own.
    if (products.filters.size() == 3) {
        const std::array corners{products.filters[0], products.filters[1], products.filters[2]};
        addThrough(corners, products);
    } else {
        addThrough(products.filters, products);
    }
}

} // namespace scenesound::core::HWY_NAMESPACE::spectrum
HWY_AFTER_NAMESPACE();

#endif
