#pragma once

#include "nodes/sound/media.h"
#include "strategies/channel_layout.h"

#include <span>

namespace scenesound::core {

struct ClipFormat {
    double rate = 48000;    ///< Frames a second.
    ChannelLayout channels; ///< None for a silent movie.
    std::int64_t frames = 0;
};

enum class Direction : std::uint8_t { Forwards, Backwards };

/// One voice's way into a clip. Made and destroyed on the scene thread; read on the audio thread.
class ClipReader {
public:
    virtual ~ClipReader() = default;

    /// Gives `buffer.size()` frames of a channel from frame `first` on, all within the clip. The
    /// result is a view of the clip itself where that can be, and otherwise `buffer`, filled.
    virtual std::span<const float> read(std::size_t channel, std::int64_t first,
                                        std::span<float> buffer) noexcept = 0;
};

/// The sound of a file, decoded: the first stage of the flow graph. All who play it share it.
class Clip : public Media {
public:
    explicit Clip(ClipFormat format) : format_(std::move(format)) {}

    [[nodiscard]] double rate() const { return format_.rate; }
    [[nodiscard]] const ChannelLayout& channels() const { return format_.channels; }
    [[nodiscard]] std::int64_t frames() const final { return format_.frames; }

    [[nodiscard]] double duration() const override
    {
        return static_cast<double>(format_.frames) / format_.rate;
    }

    /// Whether it is decoded as it plays.
    [[nodiscard]] virtual bool isStreamed() const { return false; }

    /// Whether it is made as it plays. Frame n is then that of the flow graph, and cannot be read
    /// before its time.
    [[nodiscard]] virtual bool isComputed() const { return false; }

    /// Those of a whole channel, if it keeps them: see `FarrowResampler::midpointsOf`.
    [[nodiscard]] virtual std::span<const float> midpoints(std::size_t /*channel*/) const
    {
        return {};
    }

    /// For reading that will start near frame `first`. The clip must outlive the reader.
    [[nodiscard]] virtual std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                                 Direction direction) = 0;

private:
    ClipFormat format_;
};

/// Samples, a vector for each channel.
using PlanarSamples = std::vector<std::vector<float>>;

} // namespace scenesound::core
