#pragma once

#include "services/server/bergen_protocol.h"

namespace scenesound::core {

/// Plays in an engine what datagrams ask for. It knows no sockets and no clock but the engine's.
/// For the scene thread. Times are seconds after the load.
class SoundServer {
public:
    /// `world` is what the engine was set up with. The engine must outlive the server, which takes
    /// its `beforeStep`. Throws an Error if the media root or an object's file is not there.
    SoundServer(HostedEngine& engine, const WorldSettings& world, const ServerSettings& settings,
                ServerReplies::Send send, ServerReplies::Tell tell);
    SoundServer(const SoundServer&) = delete;
    SoundServer& operator=(const SoundServer&) = delete;
    ~SoundServer();

    /// Takes a datagram that came at that time. It is heard from the next step on.
    void receive(ServerProtocol protocol, const PeerAddress& sender, std::string_view bytes,
                 double time);

    /// For datagrams that have found no room on their way here.
    void countDropped(std::uint64_t count);

    [[nodiscard]] const ServerCounts& counts() const { return parts_.counts; }
    [[nodiscard]] const std::filesystem::path& mediaRoot() const
    {
        return parts_.pool.files.root();
    }

private:
    void startObjects();
    void prepareStep(double time);

    ServerParts parts_;
    BergenProtocol bergen_;
};

} // namespace scenesound::core
