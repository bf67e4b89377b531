#include "renderer/flow/demultiplexer.h"

#include <algorithm>

namespace scenesound {

Demultiplexer::Demultiplexer(std::shared_ptr<Clip> clip, std::size_t channel, Direction direction,
                             std::int64_t firstFrame)
    : clip_(std::move(clip)), channel_(channel), direction_(direction), length_(clip_->frames())
{
    const std::int64_t offset = std::max<std::int64_t>(firstFrame, 0) % length_;
    reader_ = clip_->openReader(direction == Direction::Forwards ? offset : length_ - 1 - offset,
                                direction);
}

std::span<const float> Demultiplexer::read(std::int64_t first, std::span<float> buffer) noexcept
{
    const std::int64_t stop = first + std::ssize(buffer);
    if (first >= 0 && stop <= end_ && direction_ == Direction::Forwards) {
        if (const std::int64_t offset = first % length_; offset + std::ssize(buffer) <= length_) {
            return reader_->read(channel_, offset, buffer);
        }
    }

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

void Demultiplexer::copyFromPass(std::int64_t offset, std::span<float> part) noexcept
{
    const bool isForwards = direction_ == Direction::Forwards;
    bringInto(part, reader_->read(channel_,
                                  isForwards ? offset : length_ - offset - std::ssize(part), part));
    if (!isForwards) {
        std::ranges::reverse(part);
    }
}

} // namespace scenesound
