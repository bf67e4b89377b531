#pragma once

#include "renderer/media/decoder.h"
#include "renderer/soundtrack/track_reader.h"
#include "renderer/spatial/field_decoder.h"
#include "renderer/spatial/field_rotator.h"

namespace scenesound::core {

/// Plays an ambisonic soundtrack: it turns the field against the head, and then decodes it.
class FieldReader final : public TrackReader {
public:
    FieldReader(const Soundtrack& soundtrack, const MixSettings& settings,
                const FieldDecoder& decoder);

    void load(std::size_t slot, std::int64_t first) override;
    void clear(std::size_t slots) override;

    void render(double time, const HeadTurn& head, const ChunkRing& ring, DelayScratch& scratch,
                Bus& output) noexcept override;
    void interrupt() noexcept override { blocksToTurn_.reset(); }

private:
    class Channel;

    void turn(const HeadTurn& head) noexcept;

    // The loading thread's own, but for the slots.
    std::unique_ptr<Decoder> file_;
    PlanarSamples decoded_;
    std::vector<std::vector<float>> slots_; ///< Each has one channel after another.

    double latency_; ///< Of the decoder, in seconds.
    FieldRotator rotator_;
    FieldRotator::Mixing mixing_;
    FieldRotator::Mixing wantedMixing_;
    std::optional<std::size_t> blocksToTurn_; ///< None before the first block.

    Bus field_;
    Bus turned_;
    FilterMatrix filters_;
};

} // namespace scenesound::core
