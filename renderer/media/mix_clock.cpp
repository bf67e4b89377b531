#include "renderer/media/mix_clock.h"

#include <thread>

namespace scenesound::core {

void MixClock::advanceTo(double time) noexcept
{
    constexpr std::chrono::milliseconds firstRush{100};

    if (now_ == 0) {
        steadyFrom_ = pacing_ == Pacing::RealTime ? WallClock::now() + firstRush : WallClock::now();
    }
    if (pacing_ == Pacing::Offline) {
        keepToWallClock(time);
    }
    now_ = time;
}

bool MixClock::isSteady() const noexcept
{
    return WallClock::now() >= steadyFrom_.load();
}

void MixClock::keepToWallClock(double time) noexcept
{
    // A mixer that has been held up for longer goes on from where it is, and does not rush.
    constexpr std::chrono::milliseconds longestRush{100};

    if (liveSources_ == 0) {
        wallOrigin_.reset();
        return;
    }
    const auto elapsed =
        std::chrono::duration_cast<WallClock::duration>(std::chrono::duration<double>(time));
    if (!wallOrigin_ || WallClock::now() > *wallOrigin_ + elapsed + longestRush) {
        wallOrigin_ = WallClock::now() - elapsed;
    }
    std::this_thread::sleep_until(*wallOrigin_ + elapsed);
}

} // namespace scenesound::core
