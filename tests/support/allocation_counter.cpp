#include "tests/support/allocation_counter.h"

#include <sys/prctl.h>

#include <array>
#include <atomic>
#include <cstring>

namespace {

std::atomic<const char*> watchedThread = nullptr;
std::atomic<std::size_t> heapCalls = 0;

void noteHeapCall()
{
    if (const char* watched = watchedThread) {
        std::array<char, 16> name{};
        prctl(PR_GET_NAME, name.data());
        if (std::strcmp(name.data(), watched) == 0) {
            ++heapCalls;
        }
    }
}

} // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the C library's names
#pragma GCC visibility push(default)
extern "C" {

#if defined(SCENESOUND_HAS_SANITIZERS)

// A sanitizer brings its own allocator, which calls these.

void __sanitizer_malloc_hook(const volatile void* /*memory*/, std::size_t /*size*/)
{
    noteHeapCall();
}

void __sanitizer_free_hook(const volatile void* /*memory*/)
{
    noteHeapCall();
}

#else

// These stand in front of glibc's own, and `new` and `delete` end up in them.

void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* memory, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);
void __libc_free(void* memory);

void* malloc(std::size_t size)
{
    noteHeapCall();
    return __libc_malloc(size);
}

void* calloc(std::size_t nmemb, std::size_t size)
{
    noteHeapCall();
    return __libc_calloc(nmemb, size);
}

void* realloc(void* ptr, std::size_t size)
{
    noteHeapCall();
    return __libc_realloc(ptr, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size)
{
    noteHeapCall();
    return __libc_memalign(alignment, size);
}

void free(void* ptr)
{
    if (ptr != nullptr) {
        noteHeapCall();
    }
    __libc_free(ptr);
}

#endif
}
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace scenesound::core::test {

AllocationCounter::AllocationCounter(const char* threadName)
{
    heapCalls = 0;
    watchedThread = threadName;
}

AllocationCounter::~AllocationCounter()
{
    watchedThread = nullptr;
}

std::size_t AllocationCounter::count()
{
    return heapCalls;
}

} // namespace scenesound::core::test
