#include "renderer/network/peer_address.h"

#include "renderer/network/socket.h"

#include <arpa/inet.h>

namespace scenesound::core {

std::string HostAddress::text() const
{
    return Endpoint{bareText()}.text();
}

std::string HostAddress::bareText() const
{
    std::array<char, INET6_ADDRSTRLEN> letters{};
    inet_ntop(isVersion6 ? AF_INET6 : AF_INET, bytes.data(), letters.data(), letters.size());
    return letters.data();
}

} // namespace scenesound::core
