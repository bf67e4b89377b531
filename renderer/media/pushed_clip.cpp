#include "renderer/media/pushed_clip.h"

#include "renderer/media/generated_clips.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {

namespace {

/// In seconds: how much can be queued, and for how long a voice can be on its way.
constexpr double pushedReach = 10;

/// In seconds. After it has run dry it waits so long, so that it is not dry again at once.
constexpr double refillTime = 0.05;

} // namespace

class PushedClip::Reader : public ClipReader {
public:
    explicit Reader(const PushedClip& clip) : clip_(clip) {}

    std::span<const float> read(std::size_t channel, std::int64_t first,
                                std::span<float> buffer) noexcept override
    {
        const std::int64_t end = clip_.writtenUntil_;
        const std::int64_t start = clip_.keptFrom_;
        for (float& sample : buffer) {
            sample = first >= start && first < end ? clip_.ring_[clip_.indexOf(channel, first)] : 0;
            ++first;
        }
        return buffer;
    }

private:
    const PushedClip& clip_;
};

PushedClip::PushedClip(double rate, ChannelLayout channels)
    : Clip({rate, std::move(channels), endlessFrames}), reach_(std::llround(pushedReach * rate)),
      capacity_(2 * reach_ + std::llround(rate)), // A second's grace for a read that is under way.
      ring_(new float[static_cast<std::size_t>(capacity_) * this->channels().size()])
{
}

std::size_t PushedClip::queuedFrames(std::int64_t position) const
{
    return static_cast<std::size_t>(std::max<std::int64_t>(writtenUntil_ - position, 0));
}

std::size_t PushedClip::room(std::int64_t position) const
{
    return static_cast<std::size_t>(
        std::max<std::int64_t>(position + reach_ - nextFrame(position), 0));
}

void PushedClip::push(std::span<const float> interleaved, std::int64_t position)
{
    const std::size_t width = channels().size();
    const std::int64_t first = nextFrame(position);
    const std::int64_t kept = std::max<std::int64_t>(position - reach_, 0);
    keptFrom_ = kept;

    for (std::size_t channel = 0; channel < width; ++channel) {
        std::int64_t frame = std::max<std::int64_t>(writtenUntil_, kept);
        for (; frame < first; ++frame) {
            ring_[indexOf(channel, frame)] = 0;
        }
        for (std::size_t index = channel; index < interleaved.size(); index += width) {
            ring_[indexOf(channel, frame++)] = interleaved[index];
        }
    }
    writtenUntil_ = first + static_cast<std::int64_t>(interleaved.size() / width);
}

std::unique_ptr<ClipReader> PushedClip::openReader(std::int64_t /*first*/, Direction /*direction*/)
{
    return std::make_unique<Reader>(*this);
}

std::int64_t PushedClip::nextFrame(std::int64_t position) const
{
    return writtenUntil_ >= position ? writtenUntil_.load()
                                     : position + std::llround(refillTime * rate());
}

std::size_t PushedClip::indexOf(std::size_t channel, std::int64_t frame) const
{
    return channel * static_cast<std::size_t>(capacity_) +
           static_cast<std::size_t>(frame % capacity_);
}

} // namespace scenesound::core
