#include "tests/support/loopback.h"

#include "tests/support/scratch_directory.h"

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <iomanip>
#include <sstream>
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

/// A socket with a time limit gives up its wait when the process is stopped and continued.
template <typename Call>
auto uninterrupted(const Call& call)
{
    auto result = call();
    while (result < 0 && errno == EINTR) {
        result = call();
    }
    return result;
}

bool canBind(int type, int port)
{
    const int descriptor = socket(AF_INET, type | SOCK_CLOEXEC, 0);
    const sockaddr_in address = loopbackAddress(port);
    const bool isBound =
        bind(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
    close(descriptor);
    return isBound;
}

/// An abstract socket's name is a lock among all processes, which ends with the one that holds it.
bool claimForProcess(const std::string& name)
{
    const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    name.copy(&address.sun_path[1], sizeof address.sun_path - 1);
    if (bind(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        close(descriptor);
        return false;
    }
    return true;
}

} // namespace

int reservePorts()
{
    constexpr int lowest = 10000;
    constexpr int runs = 1500;
    constexpr int runLength = 4;

    for (int tried = 0; tried < runs; ++tried) {
        const int first = lowest + runLength * ((getpid() + tried) % runs);
        bool isFree = claimForProcess("scenesound-tests-port-" + std::to_string(first));
        for (int port = first; isFree && port < first + runLength; ++port) {
            isFree = canBind(SOCK_DGRAM, port) && canBind(SOCK_STREAM, port);
        }
        if (isFree) {
            return first;
        }
    }
    throw std::runtime_error("no ports are free");
}

bool isBoundToLoopback(const std::string& protocol, int port)
{
    std::ostringstream entry;
    entry << ": 0100007F:" << std::hex << std::uppercase << std::setw(4) << std::setfill('0')
          << port << " 00000000:0000";
    return readFile("/proc/net/" + protocol).find(entry.str()) != std::string::npos;
}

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
    const ssize_t count = uninterrupted([&] {
        return recvfrom(descriptor_, bytes.data(), bytes.size(), 0,
                        reinterpret_cast<sockaddr*>(&sender), &size);
    });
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
    client_ =
        uninterrupted([this] { return ::accept4(descriptor_, nullptr, nullptr, SOCK_CLOEXEC); });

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
