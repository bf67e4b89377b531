#include "services/server/client_table.h"

namespace scenesound::core {

ClientTable::ClientTable(SourcePool& pool, World& world, std::optional<Affine> fixedListener)
    : pool_(pool), world_(world), fixedListener_(std::move(fixedListener)),
      house_(pool, presentHome()), ears_(world.tree().listener().bodyPose())
{
}

Affine ClientTable::presentHome() const
{
    if (fixedListener_ || !pool_.settings.hasScene) {
        return fixedListener_.value_or(Affine::Identity());
    }
    Affine pose = world_.tree().listener().viewpointPose();
    pose.linear() = withoutScale(pose.linear());
    return pose.matrix().allFinite() ? pose : Affine::Identity();
}

RemoteClient& ClientTable::admit(const ClientIdentity& identity)
{
    RemoteClient* client = find(identity);
    if (client == nullptr) {
        makeRoom();
        client = &clients_.try_emplace(identity, pool_, presentHome()).first->second;
    }
    client->lastHeard = pool_.now;
    return *client;
}

RemoteClient* ClientTable::find(const ClientIdentity& identity)
{
    const auto found = clients_.find(identity);
    return found != clients_.end() ? &found->second : nullptr;
}

/// Those who have only asked something must not keep out those who want to play.
void ClientTable::makeRoom()
{
    if (clients_.size() < pool_.settings.maxClients) {
        return;
    }
    const auto idlest = std::ranges::min_element(clients_, {}, [](const auto& entry) {
        return entry.second.isBlank() ? entry.second.lastHeard : never;
    });
    if (idlest == clients_.end() || !idlest->second.isBlank()) {
        throw Error("the server has the most clients that it may have, " +
                    std::to_string(pool_.settings.maxClients) + " (--max-clients)");
    }
    clients_.erase(idlest);
}

std::vector<ClientIdentity> ClientTable::reclaim(double time)
{
    const double timeout = pool_.settings.clientTimeout;
    std::vector<ClientIdentity> bereft;
    for (auto next = clients_.begin(); timeout > 0 && next != clients_.end();) {
        if (time - next->second.lastHeard < timeout) {
            ++next;
            continue;
        }
        if (!next->second.sources().empty()) {
            bereft.push_back(next->first);
        }
        next = clients_.erase(next);
    }
    return bereft;
}

/// A scene must be heard from somewhere. Without one, the engine's listener rests while several
/// clients have sounds, since those that are carried trail a turn by their time of travel.
RemoteClient* ClientTable::chooseGuide() const
{
    RemoteClient* guide = nullptr;
    for (RemoteClient* client : everyone_) {
        if (pool_.settings.hasScene) {
            const auto& rank = client->listenerRank();
            guide = rank && (guide == nullptr || rank < guide->listenerRank()) ? client : guide;
        } else if (!client->sources().empty() && std::exchange(guide, client) != nullptr) {
            return nullptr;
        }
    }
    return guide;
}

void ClientTable::update(double time)
{
    everyone_.assign(1, &house_);
    for (auto& [identity, client] : clients_) {
        everyone_.push_back(&client);
    }

    const bool hasScene = pool_.settings.hasScene;
    RemoteClient* guide = chooseGuide();
    if (guide != nullptr && hasScene) {
        guide->frame = Affine::Identity();
    } else if (guide != nullptr && guide->id() != formerGuide_) {
        guide->frame = ears_ * guide->listenerAt(time).inverse();
    }
    if (guide != nullptr) {
        ears_ = guide->frame * guide->listenerAt(time);
    }
    formerGuide_ = guide != nullptr ? guide->id() : 0;
    world_.soundSystem().setFixedListener(guide != nullptr || !hasScene ? ears_ : fixedListener_);

    for (RemoteClient* client : everyone_) {
        if (hasScene && !client->listenerRank()) {
            client->frame = Affine::Identity();
        } else if (client != guide) {
            client->frame = ears_ * client->listenerAt(time).inverse();
        }
        client->update(time);
    }
    pool_.group.updateScene();
}

} // namespace scenesound::core
