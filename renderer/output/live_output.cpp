#include "renderer/output/live_output.h"

#include <pthread.h>

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

/// In seconds.
constexpr double ringDuration = 0.02;

/// The threads poll, so that the audio thread never waits on anything that another one holds.
constexpr std::chrono::milliseconds pollingInterval{1};

std::int64_t blocksIn(double seconds, const BlockFormat& format)
{
    return static_cast<std::int64_t>(format.blocksIn(seconds)) + 1;
}

} // namespace

std::int64_t LiveOutput::blocksInFirstBurst(const BlockFormat& format, const AudioDevice& device)
{
    return blocksIn(ringDuration, format) + blocksIn(1.25 * device.latency(), format);
}

LiveOutput::LiveOutput(Mixer& mixer, AudioDevice& device)
    : mixer_(mixer), device_(device), ringBlocks_(blocksIn(ringDuration, mixer.format())),
      ring_(static_cast<std::size_t>(ringBlocks_) * mixer.samplesPerBlock())
{
}

void LiveOutput::start()
{
    audioThread_ = std::jthread([this](const std::stop_token& stop) { renderBlocks(stop); });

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

void LiveOutput::renderBlocks(const std::stop_token& stop) noexcept
{
    pthread_setname_np(pthread_self(), Mixer::threadName);

    const auto frames = static_cast<std::int64_t>(mixer_.format().frames);
    while (!stop.stop_requested()) {
        if (written_ - read_ < ringBlocks_ && written_ * frames < endFrame_) {
            mixer_.render(ringBlock(written_));
            ++written_;
        } else {
            std::this_thread::sleep_for(pollingInterval);
        }
    }
}

void LiveOutput::feedDevice(const std::stop_token& stop)
{
    const auto frames = static_cast<std::int64_t>(mixer_.format().frames);
    const std::size_t channels = mixer_.channels().size();
    const auto fadeStep = static_cast<float>(1 / (4 * fadeDuration * mixer_.format().rate));

    float gain = 1;
    while (gain > 0 && read_ * frames < endFrame_) {
        if (stop.stop_requested()) {
            return;
        }
        if (read_ == written_) {
            std::this_thread::sleep_for(pollingInterval);
            continue;
        }

        const auto count = static_cast<std::size_t>(
            std::clamp<std::int64_t>(endFrame_ - read_ * frames, 0, frames));
        const std::span<float> samples = ringBlock(read_).first(count * channels);
        if (isFadingOut_) {
            for (float& sample : samples) {
                gain = std::max(gain - fadeStep / static_cast<float>(channels), 0.0F);
                sample *= gain;
            }
        }
        device_.write(samples, channels);
        ++read_;
    }
    device_.drain();
}

std::span<float> LiveOutput::ringBlock(std::int64_t block)
{
    const std::size_t size = mixer_.samplesPerBlock();
    return std::span(ring_).subspan(static_cast<std::size_t>(block % ringBlocks_) * size, size);
}

} // namespace scenesound::core
