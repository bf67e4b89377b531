#pragma once

#include "renderer/network/peer_address.h"

#include <cstdint>
#include <optional>
#include <span>
#include <stop_token>
#include <string>

namespace scenesound::core {

struct Endpoint {
    /// From "[host][:port]", with an IPv6 address in brackets. Nothing if it is malformed.
    static std::optional<Endpoint> parse(std::string_view text, std::uint16_t usualPort);

    /// An IPv6 address without its brackets, and any other host as it is.
    static std::string_view bareHost(std::string_view host);

    /// What `parse` reads, such as "[::1]:5004". Port 0 is left out.
    [[nodiscard]] std::string text() const;

    /// The address that a socket would take for the host. Throws an Error with the bare cause.
    [[nodiscard]] std::string numericHost() const;

    std::string host = "127.0.0.1";
    std::uint16_t port = 0;
};

/// A socket whose waits end soon after a stop is asked for. Every failure is an Error with the bare
/// cause.
class Socket {
public:
    struct Datagram {
        std::string_view bytes;
        PeerAddress sender;
    };

    /// Port 0 stands for any that is free.
    static Socket listenForDatagrams(const Endpoint& endpoint);

    /// For datagrams to and from just that peer.
    static Socket exchangeDatagramsWith(const Endpoint& endpoint);

    /// By TCP. A peer that vanishes without a word is noticed within some seconds.
    static Socket connectTo(const Endpoint& endpoint, const std::stop_token& stop);

    Socket(Socket&& other) noexcept;
    Socket& operator=(Socket&&) = delete;
    ~Socket();

    /// Waits for a datagram, or for some of a stream. Gives nothing at a stop, and no bytes at the
    /// stream's end.
    [[nodiscard]] std::optional<std::span<char>> receive(std::span<char> buffer,
                                                         const std::stop_token& stop) const;

    /// Waits for a datagram, and gives nothing at a stop.
    [[nodiscard]] std::optional<Datagram> receiveFromAny(std::span<char> buffer,
                                                         const std::stop_token& stop) const;

    /// A datagram that has come already, if any.
    [[nodiscard]] std::optional<Datagram> receiveNow(std::span<char> buffer) const;

    /// Never waits or fails: a datagram that cannot go is lost, as any may be.
    void sendTo(const PeerAddress& peer, std::string_view bytes) const;

    [[nodiscard]] PeerAddress ownAddress() const;

    /// Asks the system to keep so many bytes that are not yet read. It may grant fewer.
    void reserve(int bytes) const;

    /// Few enough bytes for the system to take at once.
    void send(std::string_view bytes) const;

private:
    explicit Socket(int descriptor) : descriptor_(descriptor) {}

    /// Returns whether the events have come within a moment.
    [[nodiscard]] bool waitFor(short events) const;

    /// 0, or the number of the error.
    [[nodiscard]] int finishConnecting(const std::stop_token& stop) const;

    void keepAlive() const;

    int descriptor_;
};

} // namespace scenesound::core
