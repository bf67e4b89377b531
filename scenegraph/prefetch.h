#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>

namespace scenesound::core {

/// In bytes. What one thread writes must not share a line with what another uses, or both crawl.
inline constexpr std::size_t cacheLineSize = 64;

// With thousands of nodes or sounds, a step mostly waits for memory: each is a few small objects
// that point to each other. So a loop over them asks for those of later items ahead of time.

/// How many pointers lie between an item and the memory that is asked for.
enum class Hops : std::uint8_t { One, Two, Three };

/// Asks the processor for so many bytes. It is only a hint, so they need not exist.
inline void prefetchBytes(std::uintptr_t address, std::size_t bytes) noexcept
{
    for (std::uintptr_t line = address & ~(cacheLineSize - 1); line < address + bytes;
         line += cacheLineSize) {
        const auto* place =
            reinterpret_cast<const char*>(line); // NOLINT(performance-no-int-to-ptr)
        __builtin_prefetch(place);

        // GCC takes a function that does nothing but prefetch for one that does nothing.
        asm volatile("");
    }
}

template <typename Value>
void prefetch(const Value* first, std::size_t count = 1) noexcept
{
    if (first != nullptr) {
        prefetchBytes(reinterpret_cast<std::uintptr_t>(first), count * sizeof(Value));
    }
}

/// The same for a value that is about to be written, and that another core may hold.
template <typename Value>
void prefetchForWriting(Value* place) noexcept
{
#ifdef __x86_64__
    // The compiler would not use this without a flag, though no such processor refuses it.
    const auto first = reinterpret_cast<std::uintptr_t>(place);
    for (std::size_t offset = 0; offset < sizeof(Value); offset += cacheLineSize) {
        asm volatile("prefetchw (%0)" : : "r"(first + sizeof(Value) - 1 - offset));
    }
#else
    __builtin_prefetch(place, 1);
#endif
}

/// For a loop that has come to `index`. `pointerIn` gives an item's object, which has a member
/// `prefetchParts(Hops)`. Each hop is asked for some items after the one that it starts from.
template <Hops Farthest = Hops::Three, typename Items, typename Projection = std::identity>
void prefetchAhead(const Items& items, std::size_t index, Projection pointerIn = {}) noexcept
{
    constexpr std::size_t mostCachedItems = 50;
    constexpr std::size_t lead = 3;
    if (std::size(items) <= mostCachedItems || index + 4 * lead >= std::size(items)) {
        return;
    }

    const auto ahead = [&](std::size_t leads) {
        return std::invoke(pointerIn, items[index + leads * lead]);
    };
    prefetch(ahead(4));
    ahead(3)->prefetchParts(Hops::One);
    if constexpr (Farthest >= Hops::Two) {
        ahead(2)->prefetchParts(Hops::Two);
    }
    if constexpr (Farthest >= Hops::Three) {
        ahead(1)->prefetchParts(Hops::Three);
    }
}

} // namespace scenesound::core
