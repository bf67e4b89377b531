#pragma once

#include "services/server/server_parts.h"

namespace scenesound::core {

/// The text protocol of the Bergen sound server, snerd, as its versions 0.4.1 and 0.5 speak it. The
/// form of a command tells which is meant.
///
/// Replies have no request's id, and the original client waits for them without end. So just those
/// commands are answered that expect it, and they always are, even if they are refused.
class BergenProtocol {
public:
    explicit BergenProtocol(ServerParts& server) : server_(server) {}

    void follow(Requester requester, std::string_view datagram);

private:
    struct Command;

    void followAsClient(Command& command);
    void followForServer(Command& command, RemoteClient& client);
    void followForSound(Command& command, RemoteClient& client);
    void create(Command& command, RemoteClient& client);

    [[nodiscard]] std::string unusedHandleOf(RemoteClient& client);
    [[nodiscard]] RemoteComplaint complaintOf(const Command& command);
    void refuse(const ClientIdentity& identity, const std::string& line, const std::string& cause);
    void reply(Requester& requester, const std::string& text);

    ServerParts& server_;
    std::int32_t lastHandle_ = 0; ///< For all clients, so that none is soon given again.
};

} // namespace scenesound::core
