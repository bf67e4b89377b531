#include "services/server/osc_request.h"

namespace scenesound::core {

OscPart::OscPart(std::string_view text)
    : text_(text), hasWildcards_(text.find_first_of("*?[]{}") != std::string_view::npos)
{
}

bool OscRequest::isUnder(std::initializer_list<const char*> start, std::size_t more) const
{
    return parts.size() == start.size() + more &&
           std::ranges::equal(parts.first(start.size()), start, &OscPart::fits);
}

std::vector<std::string> OscRequest::handlesFitting(const OscPart& part, RemoteClient& owner) const
{
    if (!server.isWithinRate(client, owner.sources().size())) {
        throw Error(server.rateRefusal());
    }
    std::vector<std::string> handles;
    for (const auto& [handle, source] : owner.sources()) {
        if (part.fits(handle.c_str())) {
            handles.push_back(handle);
        }
    }
    return handles;
}

void OscRequest::reply(const std::string& address, const std::vector<OscValue>& values,
                       std::uint16_t usualPort) const
{
    server.replies.send(requester, encodeOscMessage(oscPrefixOf(identity) + address, values),
                        server.pool.settings.replyPort.value_or(usualPort));
}

std::string oscPrefixOf(const ClientIdentity& identity)
{
    return identity.name.empty() ? "" : "/client/" + identity.name;
}

} // namespace scenesound::core
