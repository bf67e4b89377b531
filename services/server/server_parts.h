#pragma once

#include "renderer/hosting/hosted_engine.h"
#include "services/server/client_table.h"
#include "services/server/server_replies.h"

namespace scenesound::core {

/// Counts of messages since the start. Their sum is all that have come.
struct ServerCounts {
    std::uint64_t followed = 0;
    std::uint64_t refused = 0; ///< As malformed, wrong, or beyond a limit other than the rate.
    std::uint64_t dropped = 0; ///< For coming too fast.
};

/// What the protocols work on.
struct ServerParts {
    ServerParts(HostedEngine& ownEngine, const WorldSettings& world, const ServerSettings& settings,
                ServerReplies::Send send, ServerReplies::Tell tell);

    /// Whether the client may send so many more messages now.
    [[nodiscard]] bool isWithinRate(RemoteClient& client, std::size_t count = 1) const;
    [[nodiscard]] std::string rateRefusal() const;

    HostedEngine& engine;
    SourcePool pool;
    ServerReplies replies;
    ClientTable clients;
    ServerCounts counts;
    std::string environment; ///< As ADM-OSC has last named it.
};

} // namespace scenesound::core
