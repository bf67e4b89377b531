#pragma once

#include "renderer/network/socket.h"
#include "renderer/output/audio_device.h"
#include "services/cluster/network_clock.h"
#include "services/cluster/playout.h"
#include "services/rate_limit.h"

#include <mutex>
#include <thread>

namespace scenesound::core {

struct ReceiverSettings {
    /// The sound comes to this port, and the clock is served on the next.
    Endpoint address;

    PlayoutSettings playout;

    /// In seconds: what lies behind the device that it does not know of, such as an amplifier.
    double outputDelay = 0;
};

/// Plays what senders stream to it, each frame at its time, and keeps the terms of their shards. It
/// sends nothing but answers.
class Receiver {
public:
    struct Block {
        std::span<const float> interleaved; ///< They hold until the next block.
        std::optional<double> heardAt;      ///< Machine time. Unknown while the device settles.
    };

    /// The device must outlive it. Without one, the machine's clock sets the pace. Throws an Error
    /// if it cannot listen.
    Receiver(const ReceiverSettings& settings, AudioDevice* device);

    /// Waits until the device has taken another block. Throws an Error if that or the socket fails.
    Block playBlock();

    /// Plays a last block that fades out, and waits until that has been heard.
    void finish();

    // See Playout.
    std::vector<ClusterNews> takeNews();
    [[nodiscard]] double missedTime() const;
    [[nodiscard]] double deepestLimiting() const;

    /// Those that were malformed, of another kind, or over the limit of their rate.
    [[nodiscard]] std::size_t refusedPackets() const { return refusedPackets_; }

private:
    /// Renders the next block, and returns when it will be heard.
    std::optional<HeardTime> renderBlock();
    std::optional<HeardTime> readClock();

    void listen(const std::stop_token& stop);
    bool take(const Socket::Datagram& datagram);

    ReceiverSettings settings_;
    AudioDevice* device_;
    CardClock cardClock_;
    std::vector<float> block_;
    std::int64_t playedFrames_ = 0;
    std::optional<double> idealStart_; ///< Without a device: when frame 0 was heard.

    mutable std::mutex mutex_;
    Playout playout_;
    std::exception_ptr failure_;
    std::atomic<std::size_t> refusedPackets_ = 0;

    // The listener's own.
    Socket socket_;
    TermsKeeper keeper_;
    RateLimit packetLimit_;

    ClockServer clock_;
    std::jthread listener_;
};

} // namespace scenesound::core
