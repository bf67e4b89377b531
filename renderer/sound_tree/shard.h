#pragma once

#include <cstddef>
#include <cstdint>

namespace scenesound::core {

/// One of several shares of a scene's sound, whose sum is the whole. Sounds are dealt out in turn,
/// in the order in which they appear, and stay in their share for as long as they exist.
struct Shard {
    static constexpr std::size_t mostCount = 1024;

    std::size_t index = 0; ///< From 0.
    std::size_t count = 1;

    [[nodiscard]] bool isWhole() const { return count == 1; }

    /// See `SoundSource::id`, which counts from 1.
    [[nodiscard]] bool holds(std::uint64_t soundId) const { return (soundId - 1) % count == index; }

    bool operator==(const Shard&) const = default;
};

} // namespace scenesound::core
