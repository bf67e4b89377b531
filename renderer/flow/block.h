#pragma once

#include <scenesound/stage.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

namespace scenesound::core {

/// In seconds: how long a fade, a cross-fade or a change of gain takes at least.
inline constexpr double fadeDuration = 0.005;

/// The output's grid. Times in the flow graph are seconds from the start of block 0.
struct BlockFormat {
    double rate = 48000;
    std::size_t frames = 256;

    [[nodiscard]] double duration() const { return static_cast<double>(frames) / rate; }

    /// Rounded up.
    [[nodiscard]] std::size_t blocksIn(double seconds) const
    {
        return static_cast<std::size_t>(std::ceil(seconds / duration()));
    }

    [[nodiscard]] double startOf(std::int64_t block) const
    {
        return static_cast<double>(block * static_cast<std::int64_t>(frames)) / rate;
    }
};

/// One channel as a stage of the flow graph gives it to the next, at the rate of its clip. Frames
/// count on through each loop, and are silent before the clip's start and after its end.
class ChannelStream {
public:
    virtual ~ChannelStream() = default;

    /// Gives `buffer.size()` frames from `first` on: a view where a copy is needless, and otherwise
    /// `buffer`, filled. Reads move forwards, and overlap a little. Audio thread.
    virtual std::span<const float> read(std::int64_t first, std::span<float> buffer) noexcept = 0;

    /// For so many frames from `first` on, the resampler's midpoints if they are at hand. Or none.
    [[nodiscard]] virtual std::span<const float> midpoints(std::int64_t /*first*/,
                                                           std::size_t /*count*/) const noexcept
    {
        return {};
    }
};

/// Puts what a read gave into the buffer that it was offered, unless it is there already.
inline void bringInto(std::span<float> buffer, std::span<const float> samples) noexcept
{
    if (samples.data() != buffer.data()) {
        std::ranges::copy(samples, buffer.begin());
    }
}

} // namespace scenesound::core
