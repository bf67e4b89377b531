#include "tests/support/loopback.h"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <stdexcept>

namespace scenesound::core::test {
namespace {

sockaddr_in loopbackAddress(int port)
{
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_port = htons(static_cast<std::uint16_t>(port));
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return address;
}

} // namespace

LoopbackSocket::LoopbackSocket(Kind kind)
    : descriptor_(
          socket(AF_INET, (kind == Kind::Stream ? SOCK_STREAM : SOCK_DGRAM) | SOCK_CLOEXEC, 0))
{
    sockaddr_in address = loopbackAddress(0);
    socklen_t size = sizeof address;
    const timeval patience{30, 0};
    if (bind(descriptor_, reinterpret_cast<sockaddr*>(&address), size) != 0 ||
        getsockname(descriptor_, reinterpret_cast<sockaddr*>(&address), &size) != 0 ||
        setsockopt(descriptor_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) != 0) {
        throw std::runtime_error("cannot open a socket");
    }
    port_ = ntohs(address.sin_port);
}

LoopbackSocket::~LoopbackSocket()
{
    if (client_ >= 0) {
        close(client_);
    }
    close(descriptor_);
}

void LoopbackSocket::sendTo(int port, std::string_view datagram) const
{
    const sockaddr_in address = loopbackAddress(port);
    sendto(descriptor_, datagram.data(), datagram.size(), 0,
           reinterpret_cast<const sockaddr*>(&address), sizeof address);
}

std::string LoopbackSocket::receive(int* senderPort) const
{
    std::string bytes(65536, '\0');
    sockaddr_in sender{};
    socklen_t size = sizeof sender;
    const ssize_t count = recvfrom(descriptor_, bytes.data(), bytes.size(), 0,
                                   reinterpret_cast<sockaddr*>(&sender), &size);
    if (count < 0) {
        throw std::runtime_error("no datagram has come");
    }
    if (senderPort != nullptr) {
        *senderPort = ntohs(sender.sin_port);
    }
    return bytes.substr(0, static_cast<std::size_t>(count));
}

std::string LoopbackSocket::accept(std::size_t count)
{
    if (client_ >= 0) {
        close(client_);
    }
    listen(descriptor_, 1);
    client_ = ::accept4(descriptor_, nullptr, nullptr, SOCK_CLOEXEC);

    std::string bytes(count, '\0');
    if (client_ < 0 || recv(client_, bytes.data(), count, MSG_WAITALL) != std::ssize(bytes)) {
        throw std::runtime_error("no client has come");
    }
    return bytes;
}

void LoopbackSocket::send(std::string_view bytes) const
{
    ::send(client_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

std::string opentrackPacket(double x, double y, double z, double yaw, double pitch, double roll)
{
    std::string packet;
    for (const double number : {x, y, z, yaw, pitch, roll}) {
        packet += littleEndian(number);
    }
    return packet;
}

} // namespace scenesound::core::test
