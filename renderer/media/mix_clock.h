#pragma once

#include "renderer/media/pacing.h"

#include <atomic>
#include <chrono>
#include <optional>

namespace scenesound::core {

/// How far the mixer has come, for the threads that bring it live sound. It runs by the sound
/// card's crystal, and in the bursts in which the device takes its blocks.
class MixClock {
public:
    explicit MixClock(Pacing pacing) : pacing_(pacing) {}

    /// The mixer is about to read up to so many seconds after the load. Audio thread.
    void advanceTo(double time) noexcept;

    // These are for any thread.

    [[nodiscard]] double now() const noexcept { return now_; }

    /// Whether the mixer has begun, and is past the rush in which a device's queue is filled.
    [[nodiscard]] bool isSteady() const noexcept;

    /// Offline, the mixer keeps to the pace of the wall clock while there are live sources.
    void addLiveSource() noexcept { ++liveSources_; }
    void removeLiveSource() noexcept { --liveSources_; }

private:
    using WallClock = std::chrono::steady_clock;

    void keepToWallClock(double time) noexcept;

    Pacing pacing_;
    std::atomic<double> now_ = 0;
    std::atomic<WallClock::time_point> steadyFrom_ = WallClock::time_point::max();
    std::atomic<int> liveSources_ = 0;
    std::optional<WallClock::time_point> wallOrigin_; ///< The audio thread's own.
};

} // namespace scenesound::core
