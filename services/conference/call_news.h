#pragma once

#include "renderer/media/clip.h"
#include "services/conference/packet_playout.h"

#include <string>
#include <variant>

namespace scenesound::core {

// What the user agent tells the scene thread. Its texts come from the network, as they are.

using CallId = std::uint64_t;

/// A call that can be heard from now on.
struct CallJoined {
    CallId call = 0;
    std::string user; ///< Or the host, for an address that has none.
    std::string host;
    std::string codec;
    int priority = 0; ///< By its Priority header.
    std::shared_ptr<Clip> clip;
};

/// It comes for every call, whether it had joined or not.
struct CallEnded {
    CallId call = 0;
    std::string cause;
};

/// It comes a few times a second.
struct CallQuality {
    CallId call = 0;
    std::string codec;
    double delay = 0; ///< See CallReceiver.
    PacketCounts counts;
    bool isOnHold = false;
};

struct AgentNotice {
    std::string text;
};

/// After this there is no use in going on.
struct AgentFailure {
    std::string text;
};

using CallNews = std::variant<CallJoined, CallEnded, CallQuality, AgentNotice, AgentFailure>;

} // namespace scenesound::core
