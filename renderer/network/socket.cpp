#include "renderer/network/socket.h"

#include "scenegraph/diagnostics.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <memory>
#include <tuple>
#include <utility>

namespace scenesound::core {
namespace {

constexpr int millisecondsPerWait = 50;
constexpr int waitsForConnection = 40;

[[noreturn]] void failWithNumber(int number)
{
    throw Error(std::generic_category().message(number));
}

/// All that a name stands for. Those of IPv4 come first, since many programs know no others.
class Addresses {
public:
    Addresses(const Endpoint& endpoint, int type)
    {
        addrinfo hints{};
        hints.ai_socktype = type;
        addrinfo* first = nullptr;
        if (const int status = getaddrinfo(endpoint.host.c_str(),
                                           std::to_string(endpoint.port).c_str(), &hints, &first);
            status != 0) {
            throw Error(gai_strerror(status));
        }
        owner_.reset(first, freeaddrinfo);

        for (const addrinfo* address = first; address != nullptr; address = address->ai_next) {
            all_.insert(address->ai_family == AF_INET ? all_.begin() : all_.end(), address);
        }
    }

    [[nodiscard]] auto begin() const { return all_.begin(); }
    [[nodiscard]] auto end() const { return all_.end(); }

private:
    std::shared_ptr<addrinfo> owner_;
    std::vector<const addrinfo*> all_;
};

int openSocket(const addrinfo& address)
{
    return ::socket(address.ai_family, address.ai_socktype | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

/// `attach` binds it or connects it.
int openForDatagrams(const Endpoint& endpoint, int (*attach)(int, const sockaddr*, socklen_t))
{
    const Addresses addresses(endpoint, SOCK_DGRAM);
    const addrinfo& address = **addresses.begin();
    const int descriptor = openSocket(address);
    if (descriptor < 0) {
        failWithNumber(errno);
    }
    if (attach(descriptor, address.ai_addr, address.ai_addrlen) != 0) {
        const int failure = errno;
        ::close(descriptor);
        failWithNumber(failure);
    }
    return descriptor;
}

/// An address as the system's calls take and give it.
struct SystemAddress {
    SystemAddress() = default;

    explicit SystemAddress(const PeerAddress& peer)
    {
        if (peer.host.isVersion6) {
            sockaddr_in6 address{};
            address.sin6_family = AF_INET6;
            address.sin6_port = htons(peer.port);
            address.sin6_scope_id = peer.host.scope;
            std::memcpy(&address.sin6_addr, peer.host.bytes.data(), sizeof address.sin6_addr);
            store(address);
        } else {
            sockaddr_in address{};
            address.sin_family = AF_INET;
            address.sin_port = htons(peer.port);
            std::memcpy(&address.sin_addr, peer.host.bytes.data(), sizeof address.sin_addr);
            store(address);
        }
    }

    [[nodiscard]] PeerAddress peer() const
    {
        PeerAddress result{.host = {.isVersion6 = storage.ss_family == AF_INET6}};
        if (result.host.isVersion6) {
            const auto address = load<sockaddr_in6>();
            std::memcpy(result.host.bytes.data(), &address.sin6_addr, sizeof address.sin6_addr);
            result.host.scope = address.sin6_scope_id;
            result.port = ntohs(address.sin6_port);
        } else {
            const auto address = load<sockaddr_in>();
            std::memcpy(result.host.bytes.data(), &address.sin_addr, sizeof address.sin_addr);
            result.port = ntohs(address.sin_port);
        }
        return result;
    }

    [[nodiscard]] sockaddr* generic() { return reinterpret_cast<sockaddr*>(&storage); }

    template <typename Address>
    void store(const Address& address)
    {
        size = sizeof address;
        std::memcpy(&storage, &address, sizeof address);
    }

    template <typename Address>
    [[nodiscard]] Address load() const
    {
        Address address{};
        std::memcpy(&address, &storage, sizeof address);
        return address;
    }

    sockaddr_storage storage{};
    socklen_t size = sizeof(sockaddr_storage);
};

} // namespace

std::optional<Endpoint> Endpoint::parse(std::string_view text, std::uint16_t usualPort)
{
    Endpoint endpoint{.port = usualPort};
    const bool isPortAlone =
        !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
    if (isPortAlone) {
        return parse(std::string(":").append(text), usualPort);
    }
    if (const std::size_t colon = text.rfind(':'); colon < text.size() && !text.ends_with(']')) {
        const char* end = text.data() + text.size();
        const auto [stop, error] = std::from_chars(text.data() + colon + 1, end, endpoint.port);
        if (error != std::errc() || stop != end || endpoint.port == 0) {
            return std::nullopt;
        }
        text = text.substr(0, colon);
    }

    const std::string_view bare = bareHost(text);
    if (bare == text && text.find_first_of(":/@?[] ") != std::string_view::npos) {
        return std::nullopt;
    }
    if (!bare.empty()) {
        endpoint.host = bare;
    }
    return endpoint;
}

std::string_view Endpoint::bareHost(std::string_view host)
{
    return host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
}

std::string Endpoint::text() const
{
    const bool isVersion6 = host.find(':') != std::string::npos;
    return (isVersion6 ? "[" + host + "]" : host) + (port == 0 ? "" : ":" + std::to_string(port));
}

std::string Endpoint::numericHost() const
{
    const Addresses addresses(*this, SOCK_DGRAM);
    const addrinfo& address = **addresses.begin();
    std::array<char, NI_MAXHOST> letters{};
    if (const int status = getnameinfo(address.ai_addr, address.ai_addrlen, letters.data(),
                                       letters.size(), nullptr, 0, NI_NUMERICHOST);
        status != 0) {
        throw Error(gai_strerror(status));
    }
    return letters.data();
}

Socket Socket::listenForDatagrams(const Endpoint& endpoint)
{
    return Socket(openForDatagrams(endpoint, ::bind));
}

Socket Socket::exchangeDatagramsWith(const Endpoint& endpoint)
{
    return Socket(openForDatagrams(endpoint, ::connect));
}

Socket Socket::connectTo(const Endpoint& endpoint, const std::stop_token& stop)
{
    int firstFailure = 0;
    for (const addrinfo* address : Addresses(endpoint, SOCK_STREAM)) {
        Socket socket(openSocket(*address));
        const bool hasBegun =
            socket.descriptor_ >= 0 &&
            (::connect(socket.descriptor_, address->ai_addr, address->ai_addrlen) == 0 ||
             errno == EINPROGRESS);
        const int failure = hasBegun ? socket.finishConnecting(stop) : errno;
        if (failure == 0) {
            socket.keepAlive();
            return socket;
        }
        firstFailure = firstFailure != 0 ? firstFailure : failure;
    }
    failWithNumber(firstFailure);
}

Socket::Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

Socket::~Socket()
{
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

std::optional<std::span<char>> Socket::receive(std::span<char> buffer,
                                               const std::stop_token& stop) const
{
    while (!stop.stop_requested()) {
        if (!waitFor(POLLIN)) {
            continue;
        }
        const ssize_t count = ::recv(descriptor_, buffer.data(), buffer.size(), 0);
        if (count >= 0) {
            return buffer.first(static_cast<std::size_t>(count));
        }
        if (errno != EAGAIN && errno != EINTR) {
            failWithNumber(errno);
        }
    }
    return std::nullopt;
}

std::optional<Socket::Datagram> Socket::receiveFromAny(std::span<char> buffer,
                                                       const std::stop_token& stop) const
{
    while (!stop.stop_requested()) {
        if (const auto datagram = receiveNow(buffer)) {
            return datagram;
        }
        std::ignore = waitFor(POLLIN);
    }
    return std::nullopt;
}

std::optional<Socket::Datagram> Socket::receiveNow(std::span<char> buffer) const
{
    SystemAddress sender;
    const ssize_t count =
        ::recvfrom(descriptor_, buffer.data(), buffer.size(), 0, sender.generic(), &sender.size);
    if (count >= 0) {
        return Datagram{{buffer.data(), static_cast<std::size_t>(count)}, sender.peer()};
    }
    if (errno != EAGAIN && errno != EINTR) {
        failWithNumber(errno);
    }
    return std::nullopt;
}

void Socket::sendTo(const PeerAddress& peer, std::string_view bytes) const
{
    SystemAddress address(peer);
    ::sendto(descriptor_, bytes.data(), bytes.size(), 0, address.generic(), address.size);
}

PeerAddress Socket::ownAddress() const
{
    SystemAddress address;
    if (::getsockname(descriptor_, address.generic(), &address.size) != 0) {
        failWithNumber(errno);
    }
    return address.peer();
}

void Socket::reserve(int bytes) const
{
    ::setsockopt(descriptor_, SOL_SOCKET, SO_RCVBUF, &bytes, sizeof bytes);
}

void Socket::send(std::string_view bytes) const
{
    if (::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL) != std::ssize(bytes)) {
        failWithNumber(errno);
    }
}

bool Socket::waitFor(short events) const
{
    pollfd request{descriptor_, events, 0};
    return ::poll(&request, 1, millisecondsPerWait) > 0;
}

int Socket::finishConnecting(const std::stop_token& stop) const
{
    int failure = ETIMEDOUT;
    for (int wait = 0; wait < waitsForConnection && !stop.stop_requested(); ++wait) {
        if (waitFor(POLLOUT)) {
            socklen_t size = sizeof failure;
            ::getsockopt(descriptor_, SOL_SOCKET, SO_ERROR, &failure, &size);
            break;
        }
    }
    return failure;
}

void Socket::keepAlive() const
{
    const auto set = [this](int level, int option, int value) {
        ::setsockopt(descriptor_, level, option, &value, sizeof value);
    };
    set(SOL_SOCKET, SO_KEEPALIVE, 1);
    set(IPPROTO_TCP, TCP_KEEPIDLE, 1);
    set(IPPROTO_TCP, TCP_KEEPINTVL, 1);
    set(IPPROTO_TCP, TCP_KEEPCNT, 3);
}

} // namespace scenesound::core
