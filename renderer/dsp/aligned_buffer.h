#pragma once

#include "scenegraph/prefetch.h"

#include <cstddef>
#include <new>
#include <vector>

namespace scenesound::core {

/// The kernels work on multiples of this many floats: one cache line, and the widest vector.
inline constexpr std::size_t kernelWidth = 16;

constexpr std::size_t paddedForKernels(std::size_t count)
{
    return (count + kernelWidth - 1) / kernelWidth * kernelWidth;
}

/// Gives whole cache lines.
template <typename Value>
struct CacheLineAllocator {
    using value_type = Value; // NOLINT(readability-identifier-naming): the library's name
    static constexpr std::align_val_t alignment{cacheLineSize};

    Value* allocate(std::size_t count)
    {
        const std::size_t lines = (count * sizeof(Value) + cacheLineSize - 1) / cacheLineSize;
        return static_cast<Value*>(::operator new(lines* cacheLineSize, alignment));
    }

    void deallocate(Value* values, std::size_t /*count*/) { ::operator delete(values, alignment); }

    bool operator==(const CacheLineAllocator&) const = default;
};

using AlignedBuffer = std::vector<float, CacheLineAllocator<float>>;

} // namespace scenesound::core
