#pragma once

#include "renderer/network/socket.h"
#include "services/server/fair_queue.h"
#include "services/server/sound_server.h"

#include <chrono>

namespace scenesound::core {

/// A server's sockets. A thread empties each as fast as datagrams come, so that in a flood it is
/// the sender of too many whose are dropped, and not whoever comes next.
class ServerPorts {
public:
    /// Returns the address that it has got. Throws an Error.
    PeerAddress open(ServerProtocol protocol, const Endpoint& endpoint);

    void send(ServerProtocol protocol, const PeerAddress& peer, std::string_view bytes) const;

    /// Passes on what has come, senders in turn, for no longer than a step can spare. `time` is
    /// now, on the server's clock.
    void deliver(SoundServer& server, double time);

private:
    using Clock = std::chrono::steady_clock;

    struct Arrival {
        ServerProtocol protocol;
        PeerAddress sender;
        std::string bytes;
        Clock::time_point time;
    };

    void listen(ServerProtocol protocol, const Socket& socket, const std::stop_token& stop);
    std::optional<Arrival> takeNext();

    std::map<ServerProtocol, Socket> sockets_;

    std::mutex mutex_; ///< For these three.
    FairQueue<PeerAddress, Arrival> arrivals_{8192};
    std::uint64_t dropped_ = 0;
    std::optional<std::string> failure_;

    std::vector<std::jthread> listeners_;
};

} // namespace scenesound::core
