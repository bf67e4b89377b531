#pragma once

#include "renderer/dsp/limiter.h"
#include "renderer/network/peer_address.h"
#include "services/cluster/cluster_news.h"
#include "services/cluster/performance_player.h"

#include <set>

namespace scenesound::core {

struct PlayoutSettings {
    double rate = 48000;
    std::size_t channels = 2;
    bool hasLimiter = true;
    std::size_t mostSenders = 256;
};

/// All that a receiver does between its socket and its device: it sums what any senders have sent
/// for the moment at which a block will be heard, and limits the sum. It reads no clock and knows
/// no threads. Times are seconds on the machine's clock.
class Playout {
public:
    explicit Playout(const PlayoutSettings& settings);

    void take(SoundPacket packet, const PeerAddress& from, double now);

    /// Fills the next block. One whose time is not known is silent.
    void render(std::span<float> interleaved, std::optional<HeardTime> heard, double now);

    /// All since the last call.
    std::vector<ClusterNews> takeNews() { return std::exchange(news_, {}); }

    /// The seconds of sound that did not come in time, summed over the senders.
    [[nodiscard]] double missedTime() const;

    /// The lowest gain that the limiter has applied.
    [[nodiscard]] double deepestLimiting() const { return limiter_ ? limiter_->deepestGain() : 1; }

private:
    struct Sender {
        std::string name;
        double lastArrival = 0;
        double lastDue = 0;
        std::size_t latePackets = 0; ///< In a row.
    };

    /// A performance, and a shard of it.
    using SenderKey = std::pair<std::uint32_t, std::size_t>;

    /// Null if it is refused.
    Sender* admit(const SoundPacket& packet, const PeerAddress& from);

    void checkPunctuality(Sender& sender, double heardAt);
    void dismissSilentSenders(double now);
    void warnOnce(const std::string& text);

    PlayoutSettings settings_;
    std::optional<Limiter> limiter_;
    std::map<std::uint32_t, PerformancePlayer> players_;
    std::map<SenderKey, Sender> senders_;
    std::size_t bytes_ = 0;
    double renderedUntil_ = 0;
    double formerMissedTime_ = 0; ///< Of performances that have ended.
    std::vector<ClusterNews> news_;
    std::set<std::string> warnings_;
};

} // namespace scenesound::core
