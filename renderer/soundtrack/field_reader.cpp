#include "renderer/soundtrack/field_reader.h"

#include "renderer/dsp/kernels.h"
#include "renderer/media/ffmpeg_decoder.h"

namespace scenesound::core {

/// One harmonic, as the ring holds it.
class FieldReader::Channel final : public ChannelStream {
public:
    Channel(const FieldReader& reader, const ChunkRing& ring, std::size_t harmonic)
        : slots_(reader.slots_), ring_(ring), offset_(harmonic * ChunkRing::chunkFrames)
    {
    }

    std::span<const float> read(std::int64_t first, std::span<float> buffer) noexcept override
    {
        for (std::span<float> rest = buffer; !rest.empty();) {
            const std::int64_t inChunk = first % ChunkRing::chunkFrames;
            const std::int64_t count =
                std::min(first < 0 ? -first : ChunkRing::chunkFrames - inChunk, std::ssize(rest));
            if (first < 0) {
                std::fill_n(rest.begin(), count, 0.0F);
            } else {
                std::copy_n(&slots_[ring_.slotOf(first)][offset_] + inChunk, count, rest.begin());
            }
            first += count;
            rest = rest.subspan(static_cast<std::size_t>(count));
        }
        return buffer;
    }

private:
    const std::vector<std::vector<float>>& slots_;
    const ChunkRing& ring_;
    std::size_t offset_;
};

FieldReader::FieldReader(const Soundtrack& soundtrack, const MixSettings& settings,
                         const FieldDecoder& decoder)
    : TrackReader(soundtrack, settings),
      latency_(static_cast<double>(decoder.latency) / format().rate),
      field_(harmonicCount(decoder.order), format().frames),
      turned_(field_.width(), format().frames),
      filters_(decoder.paths, field_.width(), format().frames)
{
}

void FieldReader::load(std::size_t slot, std::int64_t first)
{
    if (!file_) {
        const std::filesystem::path& path = soundtrack().path;
        file_ = std::make_unique<FfmpegDecoder>(Resource{path, nullptr, path.string()},
                                                MediaKind::Audio);
    }

    std::vector<float>& samples = slots_[slot];
    samples.assign(field_.width() * ChunkRing::chunkFrames, 0);
    forEachPiece(first, [&](FrameRange piece, std::size_t offset) {
        std::ranges::for_each(decoded_, [](std::vector<float>& channel) { channel.clear(); });
        file_->read(piece.first, piece.end - piece.first, decoded_);
        if (decoded_.size() < field_.width() ||
            std::ssize(decoded_.front()) < piece.end - piece.first) {
            throw Error("it is damaged, or has changed since it was opened");
        }
        for (std::size_t channel = 0; channel < field_.width(); ++channel) {
            std::ranges::copy(decoded_[channel],
                              &samples[channel * ChunkRing::chunkFrames + offset]);
        }
    });
}

void FieldReader::clear(std::size_t slots)
{
    file_.reset();
    slots_.clear();
    slots_.resize(slots);
}

void FieldReader::render(double time, const HeadTurn& head, const ChunkRing& ring,
                         DelayScratch& scratch, Bus& output) noexcept
{
    for (std::size_t harmonic = 0; harmonic < field_.width(); ++harmonic) {
        Channel channel(*this, ring, harmonic);
        resample(time + latency_, channel, scratch, field_.open(harmonic));
    }
    turn(head);
    filters_.process(turned_, output);
}

void FieldReader::turn(const HeadTurn& head) noexcept
{
    if (!blocksToTurn_) {
        mixing_ = wantedMixing_ = rotator_.mixingFor(head.toHead);
        blocksToTurn_ = 0;
    } else if (head.isNew) {
        wantedMixing_ = rotator_.mixingFor(head.toHead);
        blocksToTurn_ = format().blocksIn(fadeDuration);
    }

    const FieldRotator::Mixing before = mixing_;
    if (*blocksToTurn_ > 0) {
        mixing_ += (wantedMixing_ - mixing_) / static_cast<float>((*blocksToTurn_)--);
    }

    turned_.silence();
    std::array<Feed, 2 * highestStoredOrder + 1> feeds;
    for (std::size_t harmonic = 0; harmonic < field_.width(); ++harmonic) {
        const std::size_t degree = degreeOf(harmonic);
        for (std::size_t index = 0; index <= 2 * degree; ++index) {
            const std::size_t input = degree * degree + index;
            const auto row = static_cast<Eigen::Index>(harmonic);
            const auto column = static_cast<Eigen::Index>(input);
            feeds.at(index) = {field_.samples(input).data(), before(row, column),
                               (mixing_(row, column) - before(row, column)) /
                                   static_cast<float>(format().frames)};
        }
        kernels().mix({feeds.data(), 2 * degree + 1}, turned_.open(harmonic));
    }
}

} // namespace scenesound::core
