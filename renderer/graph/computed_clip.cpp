#include "renderer/graph/computed_clip.h"

#include "renderer/dsp/quantum.h"
#include "renderer/media/generated_clips.h"

#include <algorithm>
#include <bit>

namespace scenesound::core {

namespace {

/// In frames: the oldest part of a ring is left to the writer, while a read may be under way.
constexpr std::size_t writersRoom = 16384;

class ComputedReader final : public ClipReader {
public:
    explicit ComputedReader(const ComputedClip& clip) : clip_(clip) {}

    std::span<const float> read(std::size_t channel, std::int64_t first,
                                std::span<float> buffer) noexcept override
    {
        clip_.copy(channel, first, buffer);
        return buffer;
    }

private:
    const ComputedClip& clip_;
};

} // namespace

ComputedClip::ComputedClip(double rate, ChannelLayout channels, std::size_t history)
    : Clip({rate, std::move(channels), endlessFrames})
{
    keep(history);
    present_ = wanted_.load();
}

std::size_t ComputedClip::bytesToKeep(std::size_t history) const
{
    const std::size_t length = std::bit_ceil(history + writersRoom);
    const bool isEnough = !rings_.empty() && rings_.back()->length >= length;
    return isEnough ? 0 : length * channels().size() * sizeof(float);
}

void ComputedClip::keep(std::size_t history)
{
    if (const std::size_t samples = bytesToKeep(history) / sizeof(float); samples > 0) {
        rings_.push_back(
            std::make_unique<Ring>(Ring{samples / channels().size(), std::vector<float>(samples)}));
        wanted_ = rings_.back().get();
    }
}

std::size_t ComputedClip::bytes() const
{
    std::size_t samples = 0;
    for (const auto& ring : rings_) {
        samples += ring->samples.size();
    }
    return samples * sizeof(float);
}

std::unique_ptr<ClipReader> ComputedClip::openReader(std::int64_t /*first*/,
                                                     Direction /*direction*/)
{
    return std::make_unique<ComputedReader>(*this);
}

void ComputedClip::write(std::int64_t first, const Bus& bus) noexcept
{
    Ring& ring = *wanted_;
    if (&ring != present_) {
        takeOverPast(*present_, first, ring);
    }

    for (std::size_t channel = 0; channel < bus.width(); ++channel) {
        float* place = &ring.samples[ring.indexOf(channel, first)];
        if (bus.isSounding(channel)) {
            std::ranges::copy(bus.samples(channel), place);
        } else {
            std::fill_n(place, quantumFrames, 0.0F);
        }
    }
    present_ = &ring;
    end_ = first + std::int64_t{quantumFrames};
}

/// Its oldest frames fade in, for a voice that has been reading the silence before them.
void ComputedClip::takeOverPast(const Ring& former, std::int64_t end, Ring& ring) const noexcept
{
    constexpr float fadeFrames = 256;
    const std::int64_t oldest = end - static_cast<std::int64_t>(former.length - writersRoom);
    for (std::size_t channel = 0; channel < channels().size(); ++channel) {
        for (std::int64_t frame = oldest; frame < end; ++frame) {
            ring.samples[ring.indexOf(channel, frame)] =
                former.samples[former.indexOf(channel, frame)] *
                std::min(static_cast<float>(frame - oldest) / fadeFrames, 1.0F);
        }
    }
}

void ComputedClip::copy(std::size_t channel, std::int64_t first,
                        std::span<float> buffer) const noexcept
{
    const std::int64_t written = end_;
    const Ring& ring = *present_;
    const auto length = static_cast<std::int64_t>(ring.length);
    const std::int64_t stop = std::min(first + std::ssize(buffer), written);

    std::ranges::fill(buffer, 0.0F);
    for (std::int64_t frame = std::max(first, written - length + std::int64_t{writersRoom});
         frame < stop;) {
        const std::int64_t count = std::min(stop - frame, length - (frame & (length - 1)));
        std::copy_n(&ring.samples[ring.indexOf(channel, frame)], count,
                    buffer.begin() + (frame - first));
        frame += count;
    }
}

} // namespace scenesound::core
