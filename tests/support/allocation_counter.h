#pragma once

#include <cstddef>

namespace scenesound::core::test {

/// Counts every allocation and release of heap memory, by C++ or by C, on the threads of one name.
/// There can be one at a time.
class AllocationCounter {
public:
    explicit AllocationCounter(const char* threadName);
    AllocationCounter(const AllocationCounter&) = delete;
    AllocationCounter& operator=(const AllocationCounter&) = delete;
    ~AllocationCounter();

    [[nodiscard]] static std::size_t count();
};

} // namespace scenesound::core::test
