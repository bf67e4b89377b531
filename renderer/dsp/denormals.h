#pragma once

#include <cstdint>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace scenesound::core {

/// While one exists, this thread takes denormal numbers for 0. They are slow, and inaudible.
class ScopedFlushToZero {
public:
    ScopedFlushToZero() { setMode(saved_ | flushBits); }
    ScopedFlushToZero(const ScopedFlushToZero&) = delete;
    ScopedFlushToZero& operator=(const ScopedFlushToZero&) = delete;
    ~ScopedFlushToZero() { setMode(saved_); }

private:
#if defined(__SSE__)
    using Mode = unsigned;
    static constexpr Mode flushBits = 0x8040; // Flush to zero, and denormals are zero.
    static Mode mode()
    {
        return _mm_getcsr();
    }
    static void setMode(Mode bits)
    {
        _mm_setcsr(bits);
    }
#elif defined(__aarch64__)
    using Mode = std::uint64_t;
    static constexpr Mode flushBits = Mode{1} << 24;
    static Mode mode()
    {
        Mode bits = 0;
        asm volatile("mrs %0, fpcr" : "=r"(bits));
        return bits;
    }
    static void setMode(Mode bits)
    {
        asm volatile("msr fpcr, %0" : : "r"(bits));
    }
#else
    using Mode = unsigned;
    static constexpr Mode flushBits = 0;
    static Mode mode()
    {
        return 0;
    }
    static void setMode(Mode /*bits*/) {}
#endif

    Mode saved_ = mode();
};

} // namespace scenesound::core
