#pragma once

#include "services/cluster/clock_offset.h"
#include "services/cluster/packets.h"
#include "services/cluster/stream_target.h"

#include <mutex>
#include <thread>

namespace scenesound::core {

/// A sender's line to one receiver, which may come and go. It keeps asking for the receiver's time,
/// and keeps repeating a shard's terms. For any thread.
class ReceiverLink {
public:
    /// Throws an Error if there is no such host, or no way to it.
    explicit ReceiverLink(StreamTarget target);
    ReceiverLink(const ReceiverLink&) = delete;
    ReceiverLink& operator=(const ReceiverLink&) = delete;

    /// A shard takes its leave.
    ~ReceiverLink();

    [[nodiscard]] const StreamTarget& target() const { return target_; }

    /// Never waits or fails: a datagram that cannot go is lost.
    void send(std::string_view datagram) const;

    /// How far the receiver's clock will be ahead in so many seconds, while it answers.
    [[nodiscard]] std::optional<double> clockOffsetIn(double seconds) const;
    [[nodiscard]] bool isAnswering() const { return clockOffsetIn(0).has_value(); }

    /// Has this said to the receiver from now on, as the keeper of the terms.
    void say(const TermsPacket& word);

    /// Its last answer to that.
    [[nodiscard]] std::optional<Terms> keptTerms() const;

private:
    void keepAsking(const std::stop_token& stop);
    void exchangeTerms();
    void takeClockAnswers(const std::stop_token& stop);

    StreamTarget target_;
    Socket soundSocket_;
    Socket clockSocket_;

    mutable std::mutex mutex_;
    ClockOffset offset_;
    std::optional<TermsPacket> word_;
    std::optional<Terms> keptTerms_;

    std::jthread listener_;
    std::jthread asker_;
};

} // namespace scenesound::core
