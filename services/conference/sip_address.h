#pragma once

#include "renderer/network/socket.h"

namespace scenesound::core {

/// A SIP URI that the user has given.
struct SipAddress {
    /// From "[sip:][user@]host[:port]". With a `home`, a lone word is a user there. Throws an
    /// ArgumentError.
    static SipAddress parse(std::string_view text, const std::optional<SipAddress>& home = {});

    [[nodiscard]] std::string uri() const;

    /// That of the server alone.
    [[nodiscard]] std::string serverUri() const;

    std::string user; ///< It may be empty.
    Endpoint server;  ///< Port 0 leaves the choice to the DNS, or else means 5060.
};

/// Whether a numeric address, of IPv4 or IPv6, is this machine's own and no other's.
bool isLoopbackHost(const std::string& host);

/// Whether a call that is on the `local` address may send its sound where the other side asks: to
/// one machine, and to the loopback interface just if the call itself is there. Both are numeric.
bool maySendMedia(const std::string& local, const std::string& remote);

} // namespace scenesound::core
