#include "services/server/server_ports.h"

namespace scenesound::core {
namespace {

// In bytes that wait. Half of the queue is kept for senders who have next to nothing in it.
constexpr std::size_t mostWaitingPacketBytes = std::size_t{16} << 20;
constexpr std::size_t mostWaitingPacketBytesOfSender = std::size_t{1} << 20;
constexpr std::size_t fewQueuedBytes = 8192;

/// About what it takes to keep a datagram, besides its own bytes.
constexpr std::size_t arrivalOverhead = 200;

constexpr std::chrono::microseconds longestDelivery{2500};

} // namespace

PeerAddress ServerPorts::open(ServerProtocol protocol, const Endpoint& endpoint)
{
    const bool isOsc = protocol == ServerProtocol::Osc;
    if (isOsc) {
        requireOsc();
    }
    try {
        sockets_.emplace(protocol, Socket::listenForDatagrams(endpoint));
    } catch (const Error& error) {
        throw Error(std::string("cannot listen for ") + (isOsc ? "OSC" : "Bergen") + " on port " +
                    std::to_string(endpoint.port) + " of " + endpoint.host + ": " + error.what());
    }

    const Socket& socket = sockets_.at(protocol);
    socket.reserve(4 << 20);
    listeners_.emplace_back(
        [this, protocol, &socket](const std::stop_token& stop) { listen(protocol, socket, stop); });
    return socket.ownAddress();
}

void ServerPorts::listen(ServerProtocol protocol, const Socket& socket, const std::stop_token& stop)
{
    std::vector<char> buffer(largestServerDatagram);
    try {
        while (const auto datagram = socket.receiveFromAny(buffer, stop)) {
            const std::size_t weight = datagram->bytes.size() + arrivalOverhead;
            const std::scoped_lock lock(mutex_);
            const std::size_t own = arrivals_.weightOf(datagram->sender);
            const std::size_t room =
                own < fewQueuedBytes ? mostWaitingPacketBytes : mostWaitingPacketBytes / 2;
            if (own >= mostWaitingPacketBytesOfSender || arrivals_.weight() >= room) {
                ++dropped_;
                continue;
            }
            arrivals_.push(datagram->sender,
                           {protocol, datagram->sender, std::string(datagram->bytes), Clock::now()},
                           weight);
        }
    } catch (const std::exception& error) {
        const std::scoped_lock lock(mutex_);
        failure_ = error.what();
    }
}

void ServerPorts::send(ServerProtocol protocol, const PeerAddress& peer,
                       std::string_view bytes) const
{
    sockets_.at(protocol).sendTo(peer, bytes);
}

std::optional<ServerPorts::Arrival> ServerPorts::takeNext()
{
    const std::scoped_lock lock(mutex_);
    return arrivals_.pop();
}

void ServerPorts::deliver(SoundServer& server, double time)
{
    const Clock::time_point start = Clock::now();
    while (const std::optional<Arrival> next = takeNext()) {
        const double age = std::chrono::duration<double>(start - next->time).count();
        server.receive(next->protocol, next->sender, next->bytes, time - std::max(age, 0.0));
        if (Clock::now() - start > longestDelivery) {
            break;
        }
    }

    std::unique_lock lock(mutex_);
    if (failure_) {
        throw Error("cannot go on listening: " + *failure_);
    }
    const std::uint64_t dropped = std::exchange(dropped_, 0);
    lock.unlock();
    server.countDropped(dropped);
}

} // namespace scenesound::core
