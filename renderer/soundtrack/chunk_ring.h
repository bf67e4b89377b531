#pragma once

#include "renderer/media/pacing.h"

#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

namespace scenesound::core {

/// From `first` up to `end`, which is left out.
struct FrameRange {
    std::int64_t first = 0;
    std::int64_t end = 0;
};

/// Keeps the stretch of a long file that is about to be played in a ring of slots, a chunk each.
/// Live, a thread of its own fills them. It only ever reads what is still to come, so after a stall
/// the sound goes on in time. While the ring is closed it holds no memory.
class ChunkRing {
public:
    static constexpr std::int64_t chunkFrames = 512;

    /// What holds the slots. One thread at a time calls it.
    class Store {
    public:
        virtual ~Store() = default;

        /// Has a slot hold the chunk that starts at this frame. May throw.
        virtual void load(std::size_t slot, std::int64_t first) = 0;

        /// Leaves so many slots, which hold no memory.
        virtual void clear(std::size_t slots) = 0;
    };

    /// The store must outlive it.
    ChunkRing(Store& store, std::size_t slots, Pacing pacing);

    /// Of a frame that is not negative.
    [[nodiscard]] std::size_t slotOf(std::int64_t frame) const noexcept
    {
        return static_cast<std::size_t>(frame / chunkFrames) % tags_.size();
    }

    // These are for the audio thread. Frames before 0 are always there, and have no slot.

    /// Opens the ring if it is closed, and lets all before this frame go. It must not go back.
    void moveTo(std::int64_t frame) noexcept;

    void close() noexcept;

    /// Whether those frames can be read until the next move. Offline it loads them.
    [[nodiscard]] bool holds(FrameRange range) noexcept;

    /// Why loading has failed, or nothing. Not for the audio thread.
    [[nodiscard]] std::string failure() const;

private:
    /// What a slot holds: a chunk, as of one opening of the ring.
    static std::uint64_t tagOf(std::uint32_t opening, std::int64_t chunk) noexcept;

    /// Returns whether that has worked.
    bool load(std::uint32_t opening, std::int64_t chunk) noexcept;

    void work(const std::stop_token& stop);

    /// Returns false if it has loaded nothing.
    bool loadAhead(std::uint32_t opening);

    Store& store_;
    std::vector<std::atomic<std::uint64_t>> tags_;

    /// Counts both the openings and the closings, so it is odd while the ring is open.
    std::atomic<std::uint32_t> opening_ = 0;
    std::atomic<std::int64_t> firstChunk_ = 0;

    mutable std::mutex mutex_;
    std::string failure_;

    std::jthread worker_;
};

} // namespace scenesound::core
