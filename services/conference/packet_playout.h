#pragma once

#include "services/conference/concealer.h"
#include "services/conference/transit_times.h"
#include "services/conference/voice_codec.h"

#include <map>
#include <optional>

namespace scenesound::core {

/// An RTP packet of sound.
struct VoicePacket {
    const VoiceCodec* codec = nullptr;
    std::uint32_t source = 0; ///< Its SSRC.
    std::uint16_t sequence = 0;
    std::uint32_t timestamp = 0;
    std::vector<std::uint8_t> payload;
};

struct PacketCounts {
    std::uint64_t played = 0;
    std::uint64_t missed = 0; ///< Lost, damaged, or too late.
};

/// The jitter buffer of one RTP stream. It puts packets in order, decodes each as it is needed and
/// conceals those that are missing.
///
/// Its only clock is the count of the samples that have been pulled. So the network's jitter, the
/// mixer's bursts and the drift between two crystals all show as transit times, and are met alike:
/// the delay grows when a packet is waited for, and shrinks by periods of the pitch or in pauses.
class PacketPlayout {
public:
    explicit PacketPlayout(const VoicePacket& first);

    [[nodiscard]] const VoiceCodec& codec() const { return codec_; }

    /// Whether a packet is of this stream, and within a second of its time.
    [[nodiscard]] bool fits(const VoicePacket& packet) const;

    /// It must fit.
    void put(const VoicePacket& packet);

    /// The next samples, at the codec's rate.
    std::vector<float> pull(std::size_t count);

    /// In seconds: for how long the usual packet is held.
    [[nodiscard]] double wait() const;

    [[nodiscard]] const PacketCounts& counts() const { return counts_; }

private:
    // Places are counted in samples from the first packet, and delays from a place to its pull.

    [[nodiscard]] std::int64_t placeOf(const VoicePacket& packet) const;

    /// If the sound at that place came next.
    [[nodiscard]] std::int64_t delayOf(std::int64_t place) const;

    /// For how many more samples the first packet in the queue must wait.
    [[nodiscard]] std::int64_t timeUntilDue() const;

    void dropOverdue();
    void playNext();
    void decodeNext(std::vector<float>& sound);
    [[nodiscard]] std::int64_t samplesIn(int milliseconds) const;

    const VoiceCodec& codec_;
    std::uint32_t source_;
    std::uint32_t lastTimestamp_;
    std::int64_t lastPlace_ = 0;

    std::map<std::int64_t, VoicePacket> queue_; ///< By place.
    TransitTimes transits_;
    VoiceDecoder decoder_;
    Concealer concealer_;

    std::optional<std::int64_t> decodedUntil_;
    std::uint16_t lastSequence_ = 0;
    std::int64_t delay_;
    std::vector<float> ready_;
    std::int64_t pulled_ = 0;
    PacketCounts counts_;
};

} // namespace scenesound::core
