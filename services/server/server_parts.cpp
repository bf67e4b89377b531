#include "services/server/server_parts.h"

namespace scenesound::core {

ServerParts::ServerParts(HostedEngine& ownEngine, const WorldSettings& world,
                         const ServerSettings& settings, ServerReplies::Send send,
                         ServerReplies::Tell tell)
    : engine(ownEngine), pool(ownEngine, settings, world.media),
      replies(std::move(send), std::move(tell), pool.now),
      clients(pool, ownEngine.world(), world.listener)
{
}

bool ServerParts::isWithinRate(RemoteClient& client, std::size_t count) const
{
    return client.messages.admits(pool.now,
                                  std::min(static_cast<double>(count), pool.settings.maxRate));
}

std::string ServerParts::rateRefusal() const
{
    return "messages beyond " + std::to_string(std::llround(pool.settings.maxRate)) +
           " a second are dropped (--max-rate)";
}

} // namespace scenesound::core
