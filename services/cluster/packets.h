#pragma once

#include "services/cluster/terms.h"

namespace scenesound::core {

/// What all packets of one performance to one receiver have in common.
struct StreamFormat {
    static constexpr int leastRate = 4000;
    static constexpr int mostRate = 768000;
    static constexpr std::size_t mostChannels = 64;

    int rate = 48000;
    std::size_t channels = 2;
    std::size_t shardCount = 1;

    /// As many as fit an Ethernet frame, and no more than 5 ms.
    [[nodiscard]] std::size_t framesPerPacket() const
    {
        constexpr std::size_t payloadBytes = 1380;
        return std::min(payloadBytes / (3 * channels), static_cast<std::size_t>(rate) / 200);
    }

    bool operator==(const StreamFormat&) const = default;
};

/// RTP with 24-bit samples (RFC 3190), and the rest in header extensions (RFC 8285). So each packet
/// can be played by itself, and a program that knows nothing of the extensions still gets the
/// sound.
struct SoundPacket {
    std::uint32_t sender = 0;
    std::uint16_t sequence = 0;
    std::uint32_t timestamp = 0; ///< Frames since the performance's time 0. It wraps round.

    std::uint32_t performance = 0;
    StreamFormat format;
    std::size_t shardIndex = 0;

    /// When its first frame is to be heard, on the receiver's clock, once the sender knows that.
    std::optional<double> heardAt;

    /// Interleaved. They may pass full scale: such a packet travels scaled down by a power of 2.
    std::vector<float> samples;

    [[nodiscard]] std::size_t frames() const { return samples.size() / format.channels; }
};

// These need `requireGStreamer`. A parser gives nothing for a datagram that is not of its kind, or
// is malformed.

std::string encodeSoundPacket(const SoundPacket& packet);
std::optional<SoundPacket> parseSoundPacket(std::string_view datagram);

/// An RTCP packet of the kind that is left to applications, sent to the port of the sound.
std::string encodeTermsPacket(const TermsPacket& packet);
std::optional<TermsPacket> parseTermsPacket(std::string_view datagram);

} // namespace scenesound::core
