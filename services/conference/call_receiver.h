#pragma once

#include "renderer/media/live_clip.h"
#include "renderer/streams/drift_resampler.h"
#include "services/conference/mixer_forecast.h"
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

    /// Writes the clip as far as the mixer may come before the next call, and no further. The time
    /// is in seconds, on any steady clock.
    void feed(double time);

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

    std::shared_ptr<LiveClip> clip_;
    std::unique_ptr<Stream> stream_;
    std::optional<VoicePacket> stray_;
    PacketCounts formerCounts_;
    MixerForecast forecast_;
};

} // namespace scenesound::core
