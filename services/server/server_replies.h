#pragma once

#include "renderer/network/peer_address.h"
#include "services/rate_limit.h"
#include "services/server/server_settings.h"

#include <functional>

namespace scenesound::core {

/// The sender of a datagram, who may be answered.
struct Requester {
    Requester(ServerProtocol ownProtocol, const PeerAddress& ownAddress, std::size_t bytesSent);

    /// For an answer that comes later, and must not spend the same credit again.
    [[nodiscard]] Requester withoutCredit() const;

    ServerProtocol protocol;
    PeerAddress address;
    std::size_t credit; ///< In bytes on the wire.
};

/// What a server says: to its clients, and to its operator. Anyone can forge a sender, so neither
/// may be made to say much more than it is told.
class ServerReplies {
public:
    using Send = std::function<void(ServerProtocol, const PeerAddress&, std::string_view bytes)>;
    using Tell = std::function<void(const std::string& text)>;

    /// `clock` is in seconds, and must outlive this.
    ServerReplies(Send send, Tell tell, const double& clock);

    /// To the requester's own port, unless another than 0 is given. A datagram earns twice its own
    /// size in replies. More come out of a small allowance that all share, or are dropped.
    void send(Requester& requester, std::string_view bytes, std::uint16_t port = 0);

    /// Leaves out a text that has just been told, and all beyond a few a second.
    void tell(const std::string& text);

private:
    Send send_;
    Tell tell_;
    const double& clock_;
    RateLimit allowance_{8000, 64000}; ///< In bytes.
    RateLimit lines_{2, 30};
    std::string lastTold_;
    double lastToldAt_ = 0;
};

} // namespace scenesound::core
