#pragma once

#include "renderer/engine/world.h"
#include "services/server/remote_client.h"

namespace scenesound::core {

/// The clients of a server, and how all their listeners share the one that the engine has.
///
/// The engine's listener follows that of one client, the guide, whose sounds are so exact in every
/// respect. Those of the others are carried along with it, each to where its own listener has it.
class ClientTable {
public:
    /// `fixedListener` is the one that the world was set up with.
    ClientTable(SourcePool& pool, World& world, std::optional<Affine> fixedListener);

    /// The client that has just been heard from. Throws an Error if there is no room for a new one.
    RemoteClient& admit(const ClientIdentity& identity);

    /// Null if there is none.
    [[nodiscard]] RemoteClient* find(const ClientIdentity& identity);

    /// Holds the sources that belong to the server, and never leaves.
    [[nodiscard]] RemoteClient& house() { return house_; }

    [[nodiscard]] std::size_t size() const { return clients_.size(); }

    /// Forgets those that have been silent for too long, and returns who of them had sources.
    std::vector<ClientIdentity> reclaim(double time);

    /// Before a step to that time.
    void update(double time);

private:
    [[nodiscard]] Affine presentHome() const;
    void makeRoom();
    [[nodiscard]] RemoteClient* chooseGuide() const;

    SourcePool& pool_;
    World& world_;
    std::optional<Affine> fixedListener_;
    RemoteClient house_;
    std::map<ClientIdentity, RemoteClient> clients_;
    std::vector<RemoteClient*> everyone_; ///< Within `update`: those and the house.
    Affine ears_;                         ///< The engine's listener, unless a scene has it.
    std::uint64_t formerGuide_ = 0;
};

} // namespace scenesound::core
