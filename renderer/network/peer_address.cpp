#include "renderer/network/peer_address.h"

#include <arpa/inet.h>

namespace scenesound::core {

std::string HostAddress::text() const
{
    std::array<char, INET6_ADDRSTRLEN> letters{};
    inet_ntop(isVersion6 ? AF_INET6 : AF_INET, bytes.data(), letters.data(), letters.size());
    const std::string bare = letters.data();
    return isVersion6 ? "[" + bare + "]" : bare;
}

} // namespace scenesound::core
