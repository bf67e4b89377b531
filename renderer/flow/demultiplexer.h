#pragma once

#include "renderer/flow/block.h"
#include "renderer/media/clip.h"
#include "scenegraph/prefetch.h"

#include <optional>

namespace scenesound::core {

/// Takes one channel out of a clip and lays its passes end to end, without a gap.
class Demultiplexer final : public ChannelStream {
public:
    /// Reading will start near `firstFrame`. Scene thread.
    Demultiplexer(std::shared_ptr<Clip> clip, std::size_t channel, Direction direction,
                  std::int64_t firstFrame);

    /// Makes the stream silent from this frame on.
    void setEnd(std::int64_t frame) noexcept { end_ = frame; }

    std::span<const float> read(std::int64_t first, std::span<float> buffer) noexcept override;
    [[nodiscard]] std::span<const float> midpoints(std::int64_t first,
                                                   std::size_t count) const noexcept override;

    void prefetchReader() const noexcept { prefetch(reader_.get()); }

private:
    /// Where in the clip these frames start, if they lie there just as they are.
    [[nodiscard]] std::optional<std::int64_t> placeOf(std::int64_t first,
                                                      std::size_t count) const noexcept;

    void copyFromPass(std::int64_t offset, std::span<float> part) noexcept;

    std::shared_ptr<Clip> clip_;
    std::unique_ptr<ClipReader> reader_;
    std::span<const float> midpoints_;
    std::size_t channel_;
    Direction direction_;
    std::int64_t length_;
    std::int64_t end_ = std::numeric_limits<std::int64_t>::max();
};

} // namespace scenesound::core
