#include "apps/scenesound/heap.h"

#include <algorithm>
#include <cstdlib>
#include <limits>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace scenesound::core::app {

void preferHugePages()
{
#ifdef __GLIBC__
    constexpr int hugePage = 2 << 20;
    constexpr long largestReserve = 1000L * hugePage;
    constexpr int usualPadding = 128 << 10;

    // Only addresses are reserved, but a limit on those counts them.
    rlimit addresses{};
    if (getrlimit(RLIMIT_AS, &addresses) != 0 || addresses.rlim_cur != RLIM_INFINITY) {
        return;
    }

    // One allocation makes the heap grow by the whole reserve, which it then keeps.
    const long memory = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    mallopt(M_MMAP_THRESHOLD, hugePage);
    mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
    mallopt(M_TOP_PAD, static_cast<int>(std::min(memory / 2, largestReserve)));
    char* const formerEnd = static_cast<char*>(sbrk(0));
    void* volatile probe = std::malloc(hugePage / 2);
    std::free(probe);
    mallopt(M_TOP_PAD, usualPadding);

    const auto growth = static_cast<std::size_t>(static_cast<char*>(sbrk(0)) - formerEnd);
    madvise(formerEnd, growth, MADV_HUGEPAGE);
#endif
}

} // namespace scenesound::core::app
