#include "renderer/output/live_output.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
LiveOutput::LiveOutput(Mixer& mixer, AudioDevice& device)
    : mixer_(mixer), device_(device), ahead_(mixer, deviceRingDuration)
{
}

std::int64_t LiveOutput::blocksInFirstBurst() const
{
    return ahead_.ringBlocks() +
           static_cast<std::int64_t>(mixer_.format().blocksIn(1.25 * device_.latency())) + 1;
}

void LiveOutput::start()
{
    ahead_.start();
    deviceThread_ = std::jthread([this](const std::stop_token& stop) {
        try {
            feedDevice(stop);
        } catch (...) {
            failure_ = std::current_exception();
        }
        hasEnded_ = true;
    });
}

bool LiveOutput::hasEnded() const
{
    if (!hasEnded_) {
        return false;
    }
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    return true;
}

void LiveOutput::feedDevice(const std::stop_token& stop)
{
    const auto frames = static_cast<std::int64_t>(mixer_.format().frames);
    const std::size_t channels = mixer_.channels().size();
    const auto fadeStep = static_cast<float>(1 / (4 * fadeDuration * mixer_.format().rate));

    float gain = 1;
    while (gain > 0 && ahead_.takenBlocks() * frames < endFrame_) {
        if (stop.stop_requested()) {
            return;
        }
        if (ahead_.front().empty()) {
            std::this_thread::sleep_for(ringPollingInterval);
            continue;
        }

        const auto count = static_cast<std::size_t>(
            std::clamp<std::int64_t>(endFrame_ - ahead_.takenBlocks() * frames, 0, frames));
        const std::span<float> samples = ahead_.front().first(count * channels);
        if (isFadingOut_) {
            for (float& sample : samples) {
                gain = std::max(gain - fadeStep / static_cast<float>(channels), 0.0F);
                sample *= gain;
            }
        }
        device_.write(samples, channels);
        ahead_.pop();
    }
    device_.drain();
}

} // namespace scenesound::core
