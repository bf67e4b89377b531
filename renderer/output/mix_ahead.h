#pragma once

#include "renderer/back_end/mixer.h"

#include <thread>

namespace scenesound::core {

/// Runs a Mixer on a thread of its own, into a ring of blocks that one other thread empties.
/// Neither ever waits for anything that the other holds.
class MixAhead {
public:
    /// The ring holds a little over so many seconds.
    MixAhead(Mixer& mixer, double duration);

    [[nodiscard]] std::int64_t ringBlocks() const { return ringBlocks_; }

    /// Does nothing if it has started.
    void start();

    // For the thread that empties it.

    [[nodiscard]] bool isFull() const noexcept { return written_ - read_ == ringBlocks_; }
    [[nodiscard]] std::int64_t takenBlocks() const noexcept { return read_; }

    /// The next block, or nothing. It is the caller's until `pop`.
    [[nodiscard]] std::span<float> front() noexcept;
    void pop() noexcept { ++read_; }

private:
    void renderBlocks(const std::stop_token& stop) noexcept;
    [[nodiscard]] std::span<float> ringBlock(std::int64_t block) noexcept;

    Mixer& mixer_;
    std::int64_t ringBlocks_;
    std::vector<float> ring_;
    std::atomic<std::int64_t> written_ = 0;
    std::atomic<std::int64_t> read_ = 0;
    std::jthread thread_;
};

/// In seconds: the ring between a mixer and a device's thread.
inline constexpr double deviceRingDuration = 0.02;

/// How often threads look whether the ring has changed.
inline constexpr std::chrono::milliseconds ringPollingInterval{1};

} // namespace scenesound::core
