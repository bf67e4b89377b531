#pragma once

#include "renderer/media/live_clip.h"
#include "renderer/streams/drift_resampler.h"
#include "services/conference/packet_playout.h"

namespace scenesound::core {

/// Turns the packets of a call into a clip at the mixer's rate, whatever becomes of their codec,
/// their source and their timestamps on the way. For one thread.
class CallReceiver {
public:
    CallReceiver(int rate, std::shared_ptr<MixClock> clock);

    [[nodiscard]] const std::shared_ptr<LiveClip>& clip() const { return clip_; }

    /// It takes two packets in a row to start another stream, so that a stray one does no harm
    /// (RFC 3550 A.1).
    void receive(const VoicePacket& packet);

    /// Writes the clip as far as the mixer may come before the next call, and no further.
    void feed();

    /// That of the packets that are being played, or null.
    [[nodiscard]] const VoiceCodec* codec() const;

    /// In seconds: from the arrival of the usual packet until the mixer reads its first sample.
    [[nodiscard]] double delay() const;

    [[nodiscard]] PacketCounts counts() const;

private:
    struct Stream {
        Stream(const VoicePacket& first, int rate);

        PacketPlayout playout;
        DriftResampler resampler;
    };

    void switchTo(std::unique_ptr<Stream> next);

    /// In seconds: the most that the mixer has lately moved on between two feeds.
    [[nodiscard]] double measureBursts();

    std::shared_ptr<LiveClip> clip_;
    std::unique_ptr<Stream> stream_;
    std::optional<VoicePacket> stray_;
    PacketCounts formerCounts_;

    double lastFeed_;
    double spellStart_;
    double burst_ = 0;       ///< Since the start of the spell.
    double formerBurst_ = 0; ///< In the spell before.
};

} // namespace scenesound::core
