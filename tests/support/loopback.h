#pragma once

#include <string>

namespace scenesound::core::test {

/// The first of four free ports, for a program that cannot choose its own. It is even. While this
/// process lives no other test gets them, and neither the system nor a conference hands them out.
int reservePorts();

/// Whether a port is in use, by the kernel's table for "tcp" or "udp". Asking a server would use up
/// the one connection that ffmpeg takes.
bool isBoundToLoopback(const std::string& protocol, int port);

/// A socket on a free port of the loopback interface, written apart from the code under test.
class LoopbackSocket {
public:
    enum class Kind : std::uint8_t { Datagrams, Stream };

    explicit LoopbackSocket(Kind kind);
    LoopbackSocket(const LoopbackSocket&) = delete;
    LoopbackSocket& operator=(const LoopbackSocket&) = delete;
    ~LoopbackSocket();

    [[nodiscard]] int port() const { return port_; }

    void sendTo(int port, std::string_view datagram) const;

    /// Waits for a datagram, for up to half a minute, and may tell from which port it came.
    std::string receive(int* senderPort = nullptr) const;

    // As a server. Until it first waits for a client, it refuses all.

    /// Hangs up on the last client and waits for the next. Returns its first bytes, so many of
    /// them.
    std::string accept(std::size_t count);

    void send(std::string_view bytes) const;

private:
    int descriptor_;
    int client_ = -1;
    int port_ = 0;
};

/// The bytes of a number, with the highest or the lowest first.
template <typename Number>
std::string littleEndian(Number number)
{
    return {reinterpret_cast<const char*>(&number), sizeof number};
}

template <typename Number>
std::string bigEndian(Number number)
{
    const std::string bytes = littleEndian(number);
    return {bytes.rbegin(), bytes.rend()};
}

/// Centimetres, and then degrees.
std::string opentrackPacket(double x, double y, double z, double yaw, double pitch, double roll);

} // namespace scenesound::core::test
