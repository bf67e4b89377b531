#include "renderer/dsp/bus.h"

#include "renderer/dsp/kernels.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {

Bus::Bus(std::size_t channels, std::size_t frames)
    : stride_(paddedForKernels(frames)), samples_(channels * stride_), isSounding_(channels)
{
}

std::span<float> Bus::open(std::size_t channel) noexcept
{
    const std::span<float> samples = std::span(samples_).subspan(channel * stride_, stride_);
    if (std::exchange(isSounding_[channel], 1) == 0) {
        std::ranges::fill(samples, 0.0F);
    }
    return samples;
}

void Bus::add(const Bus& other) noexcept
{
    for (std::size_t channel = 0; channel < width(); ++channel) {
        if (other.isSounding(channel)) {
            const Feed feed{other.samples(channel).data(), 1, 0};
            kernels().mix({&feed, 1}, open(channel));
        }
    }
}

void Bus::silence() noexcept
{
    std::ranges::fill(isSounding_, 0);
}

void Bus::interleave(std::span<float> interleaved) const noexcept
{
    std::ranges::fill(interleaved, 0.0F);
    for (std::size_t channel = 0; channel < width(); ++channel) {
        if (isSounding(channel)) {
            const float* next = samples(channel).data();
            for (std::size_t index = channel; index < interleaved.size(); index += width()) {
                interleaved[index] = *next++;
            }
        }
    }
}

} // namespace scenesound::core
