#include "renderer/media/live_clip.h"

#include "renderer/dsp/smoothstep.h"
#include "renderer/media/generated_clips.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace scenesound::core {

namespace {

/// In seconds: for how long a voice can be on its way.
constexpr double longestLiveDelay = 10;

constexpr double gapFadeDuration = 0.003;

/// A voice's resampler reads up to so many frames beyond its block.
constexpr std::int64_t voiceLookAhead = 64;

} // namespace

/// It fades out before the end itself, since the writer cannot know that nothing more will come.
class LiveClip::Reader : public ClipReader {
public:
    explicit Reader(LiveClip& clip) : clip_(clip) {}

    std::span<const float> read(std::size_t channel, std::int64_t first,
                                std::span<float> buffer) noexcept override
    {
        const std::int64_t end = clip_.end_;
        const std::int64_t oldest =
            clip_.mixedFrames() - std::llround(longestLiveDelay * clip_.rate());
        const std::int64_t last = std::min(end, first + std::ssize(buffer));
        std::ranges::fill(buffer, 0.0F);

        // The frames lie in one stretch of the ring, or in two.
        for (std::int64_t frame = std::max({first, oldest, std::int64_t{0}}); frame < last;) {
            const std::int64_t count =
                std::min(last - frame, clip_.capacity_ - frame % clip_.capacity_);
            for (const std::atomic<float>& slot :
                 std::span(&clip_.slotOf(channel, frame), static_cast<std::size_t>(count))) {
                buffer[static_cast<std::size_t>(frame - first)] =
                    slot.load(std::memory_order_relaxed) * clip_.fadeAt(end - frame);
                ++frame;
            }
        }
        return buffer;
    }

private:
    LiveClip& clip_;
};

LiveClip::LiveClip(double rate, ChannelLayout channels, std::shared_ptr<MixClock> clock)
    : Clip({rate, std::move(channels), endlessFrames}), clock_(std::move(clock)),
      fadeFrames_(std::max(std::llround(gapFadeDuration * rate), 1LL)),
      capacity_(std::llround((longestLiveDelay + mostReserve + 1) * rate)),
      ring_(static_cast<std::size_t>(capacity_) * this->channels().size())
{
    clock_->addLiveSource();
}

LiveClip::~LiveClip()
{
    clock_->removeLiveSource();
}

double LiveClip::duration() const
{
    return std::numeric_limits<double>::infinity();
}

std::unique_ptr<ClipReader> LiveClip::openReader(std::int64_t /*first*/, Direction /*direction*/)
{
    return std::make_unique<Reader>(*this);
}

double LiveClip::deadline() const
{
    return static_cast<double>(deadlineFrame()) / rate();
}

void LiveClip::append(std::span<const float> interleaved)
{
    if (end_ < deadlineFrame()) {
        breakAt(0);
    }

    const std::size_t width = channels().size();
    const std::int64_t first = end_;
    const std::int64_t last =
        std::min(first + static_cast<std::int64_t>(interleaved.size() / width),
                 std::max<std::int64_t>(mixedFrames() + std::llround(mostReserve * rate()), first));

    for (std::size_t channel = 0; channel < width; ++channel) {
        std::size_t index = channel;
        for (std::int64_t frame = first; frame < last; ++frame, index += width) {
            slotOf(channel, frame)
                .store(interleaved[index] * fadeAt(frame - lastBreak_), std::memory_order_relaxed);
        }
    }
    end_ = last;
}

void LiveClip::breakAt(double time)
{
    const std::int64_t next = std::max<std::int64_t>(
        std::llround(std::min(time, clock_->now() + mostReserve) * rate()), deadlineFrame());
    const std::int64_t edge = std::min<std::int64_t>(end_, next);

    for (std::size_t channel = 0; channel < channels().size(); ++channel) {
        for (std::int64_t frame = std::max({edge - fadeFrames_, next - capacity_, std::int64_t{0}});
             frame < next; ++frame) {
            std::atomic<float>& slot = slotOf(channel, frame);
            slot.store(frame < edge ? slot * fadeAt(edge - frame) : 0, std::memory_order_relaxed);
        }
    }
    lastBreak_ = next;
    end_ = next;
}

std::int64_t LiveClip::mixedFrames() const
{
    return std::llround(clock_->now() * rate());
}

std::int64_t LiveClip::deadlineFrame() const
{
    return mixedFrames() + voiceLookAhead + fadeFrames_;
}

std::atomic<float>& LiveClip::slotOf(std::size_t channel, std::int64_t frame)
{
    return ring_[channel * static_cast<std::size_t>(capacity_) +
                 static_cast<std::size_t>(frame % capacity_)];
}

float LiveClip::fadeAt(std::int64_t distance) const
{
    if (distance >= fadeFrames_) {
        return 1;
    }
    const float share = static_cast<float>(distance) / static_cast<float>(fadeFrames_);
    return smoothstep(share);
}

} // namespace scenesound::core
