#include "renderer/soundtrack/track_reader.h"

#include "renderer/soundtrack/playlist.h"

namespace scenesound::core {

TrackReader::TrackReader(const Soundtrack& soundtrack, const MixSettings& settings)
    : soundtrack_(soundtrack), format_(settings.format), loops_(settings.playlist->loops),
      delay_({0, 0, soundtrack.rate})
{
}

FrameRange TrackReader::framesFor(double start, double end) const noexcept
{
    // For the resampler's reach, and for a decoder's latency.
    const double spare = 256 * std::max(soundtrack_.rate / format_.rate, 1.0);
    return {std::llround(start * soundtrack_.rate - spare),
            std::llround(end * soundtrack_.rate + spare)};
}

std::size_t TrackReader::slotsFor(double duration) const
{
    const auto [first, end] = framesFor(0, duration);
    return static_cast<std::size_t>((end - first) / ChunkRing::chunkFrames) + 3;
}

void TrackReader::forEachPiece(std::int64_t first,
                               const std::function<void(FrameRange, std::size_t)>& copy) const
{
    for (std::int64_t done = 0; done < ChunkRing::chunkFrames;) {
        const std::int64_t start = loops_ ? (first + done) % soundtrack_.frames : first + done;
        const std::int64_t count =
            std::min(ChunkRing::chunkFrames - done, soundtrack_.frames - start);
        if (count <= 0) {
            return;
        }
        copy({start, start + count}, static_cast<std::size_t>(done));
        done += count;
    }
}

void TrackReader::resample(double time, ChannelStream& channel, DelayScratch& scratch,
                           std::span<float> output) noexcept
{
    delay_.read({time, time + format_.duration()}, channel, scratch, output.first(format_.frames));
}

} // namespace scenesound::core
