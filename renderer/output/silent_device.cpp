#include "renderer/output/silent_device.h"

#include <algorithm>
#include <thread>

namespace scenesound::core {

void SilentDevice::write(std::span<const float> interleaved, std::size_t channels)
{
    wait(playedUntil_, interleaved.size() / channels, rate_);
}

void SilentDevice::wait(Clock::time_point& playedUntil, std::size_t frames, int rate)
{
    // After a long stall, catching up at once would outrun the scene.
    constexpr std::chrono::milliseconds mostArrears{50};

    const std::chrono::duration<double> duration(static_cast<double>(frames) / rate);
    playedUntil = std::max(playedUntil, Clock::now() - mostArrears) +
                  std::chrono::duration_cast<Clock::duration>(duration);
    std::this_thread::sleep_until(playedUntil);
}

} // namespace scenesound::core
