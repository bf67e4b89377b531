#include "renderer/output/mix_ahead.h"

#include <pthread.h>

namespace scenesound::core {

MixAhead::MixAhead(Mixer& mixer, double duration)
    : mixer_(mixer), ringBlocks_(static_cast<std::int64_t>(mixer.format().blocksIn(duration)) + 1),
      ring_(static_cast<std::size_t>(ringBlocks_) * mixer.samplesPerBlock())
{
}

void MixAhead::start()
{
    if (!thread_.joinable()) {
        thread_ = std::jthread([this](const std::stop_token& stop) { renderBlocks(stop); });
    }
}

std::span<float> MixAhead::front() noexcept
{
    return read_ == written_ ? std::span<float>() : ringBlock(read_);
}

void MixAhead::renderBlocks(const std::stop_token& stop) noexcept
{
    pthread_setname_np(pthread_self(), Mixer::threadName);
    while (!stop.stop_requested()) {
        if (written_ - read_ < ringBlocks_) {
            mixer_.render(ringBlock(written_));
            ++written_;
        } else {
            std::this_thread::sleep_for(ringPollingInterval);
        }
    }
}

std::span<float> MixAhead::ringBlock(std::int64_t block) noexcept
{
    const std::size_t size = mixer_.samplesPerBlock();
    return std::span(ring_).subspan(static_cast<std::size_t>(block % ringBlocks_) * size, size);
}

} // namespace scenesound::core
