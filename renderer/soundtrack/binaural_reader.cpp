#include "renderer/soundtrack/binaural_reader.h"

#include "renderer/soundtrack/playlist.h"
#include "scenegraph/diagnostics.h"

#include <numbers>

namespace scenesound::core {

/// One ear's samples, as the latest change picks them from the frames.
class BinauralReader::Ear final : public ChannelStream {
public:
    Ear(const BinauralReader& reader, const ChunkRing& ring, std::size_t ear)
        : reader_(reader), header_(reader.mixes_.header), ring_(ring), ear_(ear)
    {
    }

    std::span<const float> read(std::int64_t first, std::span<float> buffer) noexcept override
    {
        for (float& sample : buffer) {
            sample = first >= 0 ? sampleAt(first) / SssHeader::fullScale : 0;
            ++first;
        }
        return buffer;
    }

private:
    [[nodiscard]] float sampleAt(std::int64_t frame) const noexcept
    {
        const std::size_t inRing = ring_.slotOf(frame) * ChunkRing::chunkFrames +
                                   static_cast<std::size_t>(frame % ChunkRing::chunkFrames);
        const char* bytes = &reader_.slots_[inRing * header_.frameSize()];

        const auto& [from, to, firstFrame] = *reader_.change_;
        if (frame < firstFrame) {
            return sampleIn(bytes, from);
        }
        const auto faded = static_cast<std::size_t>(frame - firstFrame);
        const float next = sampleIn(bytes, to);
        return faded < reader_.fadingOut_.size()
                   ? next + reader_.fadingOut_[faded] * (sampleIn(bytes, from) - next)
                   : next;
    }

    [[nodiscard]] float sampleIn(const char* frame, std::size_t orientation) const noexcept
    {
        const char* low = frame + header_.lowByteOf(orientation, ear_);
        return static_cast<float>(256 * static_cast<signed char>(low[header_.orientations.size()]) +
                                  static_cast<unsigned char>(*low));
    }

    const BinauralReader& reader_;
    const SssHeader& header_;
    const ChunkRing& ring_;
    std::size_t ear_;
};

BinauralReader::BinauralReader(const Soundtrack& soundtrack, const MixSettings& settings)
    : TrackReader(soundtrack, settings), mixes_(std::get<BinauralMixes>(soundtrack.form)),
      fadingOut_(settings.playlist->crossfade),
      resamplerReach_(static_cast<std::int64_t>(
          Resampler::forRatio(soundtrack.rate / settings.format.rate).lookBack() + 2))
{
    if (channelsOf(settings.layout).size() != 2) {
        throw ArgumentError("the soundtrack " + inQuotes(soundtrack.path.native()) +
                            " is baked for headphones, and so needs a layout of two channels; an "
                            "ambisonic one plays on any");
    }

    for (std::size_t frame = 0; frame < fadingOut_.size(); ++frame) {
        const double share =
            (static_cast<double>(frame) + 0.5) / static_cast<double>(fadingOut_.size());
        fadingOut_[frame] = static_cast<float>(std::pow(std::cos(share * std::numbers::pi / 2), 2));
    }
}

void BinauralReader::load(std::size_t slot, std::int64_t first)
{
    const std::size_t frameSize = mixes_.header.frameSize();
    const std::size_t slotSize = ChunkRing::chunkFrames * frameSize;
    slots_.resize(slotCount_ * slotSize);

    std::span<char> rest = std::span(slots_).subspan(slot * slotSize, slotSize);
    forEachPiece(first, [&](FrameRange piece, std::size_t /*offset*/) {
        const std::size_t size = static_cast<std::size_t>(piece.end - piece.first) * frameSize;
        mixes_.file->read(mixes_.header.size() +
                              static_cast<std::uint64_t>(piece.first) * frameSize,
                          rest.first(size));
        rest = rest.subspan(size);
    });
    std::ranges::fill(rest, 0);
}

void BinauralReader::clear(std::size_t slots)
{
    slotCount_ = slots;
    slots_ = std::vector<char>();
}

void BinauralReader::render(double time, const HeadTurn& head, const ChunkRing& ring,
                            DelayScratch& scratch, Bus& output) noexcept
{
    steer(time, head.toHead.conjugate().cast<double>());
    for (std::size_t ear = 0; ear < 2; ++ear) {
        Ear channel(*this, ring, ear);
        resample(time, channel, scratch, output.open(ear));
    }
}

/// A change begins just after the frames that the last block has read, and only once this block
/// reads none of the change before it.
void BinauralReader::steer(double time, const Rotation& head) noexcept
{
    const std::int64_t frame = std::llround(time * soundtrack().rate);
    if (!change_) {
        const std::size_t nearest = mixes_.table.nearestTo(head);
        change_ = {nearest, nearest, frame - resamplerReach_ - std::ssize(fadingOut_)};
    } else if (change_->firstFrame + std::ssize(fadingOut_) <= frame - resamplerReach_) {
        if (const std::size_t next = mixes_.table.nextAfter(change_->to, head);
            next != change_->to) {
            change_ = {change_->to, next, frame + resamplerReach_};
        }
    }
}

} // namespace scenesound::core
