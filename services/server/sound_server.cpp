#include "services/server/sound_server.h"

#include "services/server/osc_protocol.h"

namespace scenesound::core {

SoundServer::SoundServer(HostedEngine& engine, const WorldSettings& world,
                         const ServerSettings& settings, ServerReplies::Send send,
                         ServerReplies::Tell tell)
    : parts_(engine, world, settings, std::move(send), std::move(tell)), bergen_(parts_)
{
    startObjects();
    engine.beforeStep = [this](double time) { prepareStep(time); };
}

SoundServer::~SoundServer()
{
    parts_.engine.beforeStep = nullptr;
}

void SoundServer::startObjects()
{
    for (const auto& [number, file] : parts_.pool.settings.objects) {
        try {
            RemoteSource& source = parts_.clients.house().sourceOrNew(std::to_string(number));
            source.setClip(parts_.engine.world().media().loadFile(parts_.pool.files.root() / file));
            source.setLooping(true);
            source.play();
        } catch (const Error& error) {
            throw Error("cannot play " + inQuotes(file.string()) + " as object " +
                        std::to_string(number) + ": " + error.what());
        }
    }
}

void SoundServer::receive(ServerProtocol protocol, const PeerAddress& sender,
                          std::string_view bytes, double time)
{
    parts_.pool.now = std::max(parts_.pool.now, time);
    const Requester requester(protocol, sender, bytes.size());
    if (protocol == ServerProtocol::Osc) {
        followOscPacket(parts_, requester, bytes);
    } else {
        bergen_.follow(requester, bytes);
    }
}

void SoundServer::countDropped(std::uint64_t count)
{
    if (count > 0) {
        parts_.counts.dropped += count;
        parts_.replies.tell("packets come faster than they can be followed, and some are dropped");
    }
}

void SoundServer::prepareStep(double time)
{
    // What is read before the next step has come since the last, so the clock stays a step behind.
    SourcePool& pool = parts_.pool;
    pool.now = std::max(pool.now, parts_.engine.time());
    pool.loads.finish();
    pool.lookUps.finish();
    pool.files.reportTrouble(pool.scene.diagnostics());

    for (const ClientIdentity& identity : parts_.clients.reclaim(time)) {
        parts_.replies.tell(identity.label() + " has been silent for " +
                            toText(pool.settings.clientTimeout) +
                            " s, and its sounds are gone (--client-timeout)");
    }
    parts_.clients.update(time);
}

} // namespace scenesound::core
