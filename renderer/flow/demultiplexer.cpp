#include "renderer/flow/demultiplexer.h"

#include <algorithm>

namespace scenesound::core {

Demultiplexer::Demultiplexer(std::shared_ptr<Clip> clip, std::size_t channel, Direction direction,
                             std::int64_t firstFrame)
    : clip_(std::move(clip)), midpoints_(clip_->midpoints(channel)), channel_(channel),
      direction_(direction), length_(clip_->frames())
{
    const std::int64_t offset = std::max<std::int64_t>(firstFrame, 0) % length_;
    reader_ = clip_->openReader(direction == Direction::Forwards ? offset : length_ - 1 - offset,
                                direction);
}

std::span<const float> Demultiplexer::read(std::int64_t first, std::span<float> buffer) noexcept
{
    if (const auto offset = placeOf(first, buffer.size())) {
        return reader_->read(channel_, *offset, buffer);
    }

    const std::int64_t stop = first + std::ssize(buffer);
    std::ranges::fill(buffer, 0.0F);
    for (std::int64_t frame = std::max<std::int64_t>(first, 0); frame < std::min(stop, end_);) {
        const std::int64_t offset = frame % length_;
        const std::int64_t count = std::min(std::min(stop, end_) - frame, length_ - offset);
        copyFromPass(offset, buffer.subspan(static_cast<std::size_t>(frame - first),
                                            static_cast<std::size_t>(count)));
        frame += count;
    }
    return buffer;
}

std::span<const float> Demultiplexer::midpoints(std::int64_t first,
                                                std::size_t count) const noexcept
{
    const auto offset = midpoints_.empty() ? std::nullopt : placeOf(first, count);
    return offset ? midpoints_.subspan(static_cast<std::size_t>(*offset), count)
                  : std::span<const float>();
}

std::optional<std::int64_t> Demultiplexer::placeOf(std::int64_t first,
                                                   std::size_t count) const noexcept
{
    const auto frames = static_cast<std::int64_t>(count);
    const std::int64_t offset = first % length_;
    const bool isPlain = first >= 0 && first + frames <= end_ && offset + frames <= length_ &&
                         direction_ == Direction::Forwards;
    return isPlain ? std::optional(offset) : std::nullopt;
}

void Demultiplexer::copyFromPass(std::int64_t offset, std::span<float> part) noexcept
{
    const bool isForwards = direction_ == Direction::Forwards;
    bringInto(part, reader_->read(channel_,
                                  isForwards ? offset : length_ - offset - std::ssize(part), part));
    if (!isForwards) {
        std::ranges::reverse(part);
    }
}

} // namespace scenesound::core
