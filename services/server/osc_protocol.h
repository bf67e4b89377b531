#pragma once

#include "services/server/server_parts.h"

namespace scenesound::core {

/// Follows the messages of a datagram, in order. One that is refused is answered with /error.
void followOscPacket(ServerParts& server, Requester requester, std::string_view packet);

} // namespace scenesound::core
