#include "renderer/soundtrack/chunk_ring.h"

#include <pthread.h>

#include <algorithm>

namespace scenesound::core {
namespace {

constexpr std::chrono::milliseconds chunkPollingInterval{5};

bool isOpenAt(std::uint32_t opening)
{
    return opening % 2 == 1;
}

} // namespace

ChunkRing::ChunkRing(Store& store, std::size_t slots, Pacing pacing) : store_(store), tags_(slots)
{
    store_.clear(slots);
    if (pacing == Pacing::RealTime) {
        worker_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
    }
}

void ChunkRing::moveTo(std::int64_t frame) noexcept
{
    firstChunk_ = std::max<std::int64_t>(frame, 0) / chunkFrames;
    if (!isOpenAt(opening_)) {
        ++opening_;
    }
}

void ChunkRing::close() noexcept
{
    if (isOpenAt(opening_)) {
        ++opening_;
        if (!worker_.joinable()) {
            store_.clear(tags_.size());
        }
    }
}

bool ChunkRing::holds(FrameRange range) noexcept
{
    const std::uint32_t opening = opening_;
    for (std::int64_t chunk = std::max<std::int64_t>(range.first, 0) / chunkFrames;
         chunk * chunkFrames < range.end; ++chunk) {
        const bool isThere = tags_[slotOf(chunk * chunkFrames)] == tagOf(opening, chunk);
        if (!isThere && (worker_.joinable() || !load(opening, chunk))) {
            return false;
        }
    }
    return true;
}

std::string ChunkRing::failure() const
{
    const std::scoped_lock lock(mutex_);
    return failure_;
}

std::uint64_t ChunkRing::tagOf(std::uint32_t opening, std::int64_t chunk) noexcept
{
    constexpr unsigned chunkBits = 40;
    return std::uint64_t{opening} << chunkBits | static_cast<std::uint64_t>(chunk);
}

bool ChunkRing::load(std::uint32_t opening, std::int64_t chunk) noexcept
{
    const std::size_t slot = slotOf(chunk * chunkFrames);
    tags_[slot] = 0;
    try {
        store_.load(slot, chunk * chunkFrames);
    } catch (const std::exception& error) {
        const std::scoped_lock lock(mutex_);
        failure_ = error.what();
        return false;
    }
    tags_[slot] = tagOf(opening, chunk);
    return true;
}

void ChunkRing::work(const std::stop_token& stop)
{
    pthread_setname_np(pthread_self(), "scenesound-disk");
    while (!stop.stop_requested()) {
        const std::uint32_t opening = opening_;
        if (!isOpenAt(opening)) {
            store_.clear(tags_.size());
        }
        if (!isOpenAt(opening) || !loadAhead(opening)) {
            std::this_thread::sleep_for(chunkPollingInterval);
        }
    }
}

/// The slot that it fills holds a chunk that the audio thread has let go, or one of an earlier
/// opening. Neither is read any more.
bool ChunkRing::loadAhead(std::uint32_t opening)
{
    const std::int64_t first = firstChunk_;
    for (std::int64_t chunk = first; chunk < first + std::ssize(tags_); ++chunk) {
        if (tags_[slotOf(chunk * chunkFrames)] != tagOf(opening, chunk)) {
            return load(opening, chunk);
        }
    }
    return false;
}

} // namespace scenesound::core
