#pragma once

#include "renderer/dsp/aligned_buffer.h"

#include <algorithm>
#include <span>

namespace scenesound::core {

/// One block of several channels, each aligned and padded for the kernels. A channel that nothing
/// has been added to is known to be silent, and costs nothing.
class Bus {
public:
    Bus(std::size_t channels, std::size_t frames);

    [[nodiscard]] std::size_t width() const { return isSounding_.size(); }
    [[nodiscard]] bool isSounding(std::size_t channel) const { return isSounding_[channel] != 0; }
    [[nodiscard]] bool isSounding() const { return std::ranges::count(isSounding_, 1) > 0; }

    /// Of a channel that is sounding. Both of these include the padding.
    [[nodiscard]] std::span<const float> samples(std::size_t channel) const noexcept
    {
        return std::span(samples_).subspan(channel * stride_, stride_);
    }

    /// The channel, to be added to.
    std::span<float> open(std::size_t channel) noexcept;

    void add(const Bus& other) noexcept;
    void silence() noexcept;

    void interleave(std::span<float> interleaved) const noexcept;

private:
    std::size_t stride_;
    AlignedBuffer samples_;
    std::vector<char> isSounding_;
};

} // namespace scenesound::core
