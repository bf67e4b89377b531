#include "renderer/dsp/kernels.h"

// The vector kernels need their number of lanes at compile time, which SVE and RISC-V's vectors do
// not give. Every processor with SVE has NEON too.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/dsp/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// They also need at least four lanes. Emulated vectors are slow to compile, so they get the plain
// kernels too.
#undef SCENESOUND_HAS_VECTORS
#define SCENESOUND_HAS_VECTORS (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)

// In these, an array of vectors must be initialised with braces. With Highway 1.0 on arm64, its own
// constructor lacks the instruction set that those of the vectors need.
#if SCENESOUND_HAS_VECTORS
#include "renderer/dsp/farrow_kernel_inl.h"
#include "renderer/dsp/filter_kernel_inl.h"
#include "renderer/dsp/mix_kernel_inl.h"
#include "renderer/dsp/polyphase_kernel_inl.h"
#include "renderer/dsp/spectrum_kernel_inl.h"
#endif

namespace scenesound::core::HWY_NAMESPACE {

const KernelSet& kernelSet()
{
#if SCENESOUND_HAS_VECTORS
    static const KernelSet set{hwy::TargetName(HWY_TARGET),
                               farrow::read,
                               polyphase::read,
                               farrow::findMidpoints,
                               mix::add,
                               filter::addSteady,
                               filter::addFading,
                               spectrum::addProducts};
    return set;
#else
    return referenceKernels();
#endif
}

} // namespace scenesound::core::HWY_NAMESPACE

#if HWY_ONCE
namespace scenesound::core {

HWY_EXPORT(kernelSet);

const KernelSet& kernels() noexcept
{
    return HWY_DYNAMIC_DISPATCH(kernelSet)();
}

} // namespace scenesound::core
#endif
