#include "services/server/remote_client.h"

namespace scenesound::core {

std::string ClientIdentity::label() const
{
    if (protocol == ServerProtocol::Bergen) {
        return address.text();
    }
    return (name.empty() ? "" : inQuotes(name) + " at ") + address.host.text();
}

RemoteClient::RemoteClient(SourcePool& pool, const Affine& home)
    : messages(pool.settings.maxRate, pool.settings.maxRate), pool_(pool), id_(++pool.lastId),
      home_(home), glide_(home.translation()), orientation_(home.linear())
{
}

RemoteSource* RemoteClient::find(std::string_view handle)
{
    const auto found = sources_.find(handle);
    return found != sources_.end() ? &found->second : nullptr;
}

RemoteSource& RemoteClient::source(std::string_view handle)
{
    RemoteSource* found = find(handle);
    if (found == nullptr) {
        throw Error("this client has no source " + inQuotes(handle));
    }
    return *found;
}

RemoteSource& RemoteClient::sourceOrNew(const std::string& handle)
{
    if (RemoteSource* found = find(handle)) {
        return *found;
    }

    const ServerSettings& settings = pool_.settings;
    if (sources_.size() >= settings.maxSources) {
        throw Error("this client has the most sources that one may have, " +
                    std::to_string(settings.maxSources) + " (--max-sources)");
    }
    if (pool_.sourceCount >= settings.maxTotalSources) {
        throw Error("the server has the most sources that it may have, " +
                    std::to_string(settings.maxTotalSources) + " (--max-total-sources)");
    }
    return sources_.try_emplace(handle, pool_, id_, home_.translation()).first->second;
}

void RemoteClient::reset()
{
    sources_.clear();
    glide_ = Glide(home_.translation());
    orientation_ = home_.linear();
    rank_.reset();
    gain_ = 1;
    usualObject = {};
    admAngles = {};
}

bool RemoteClient::isBlank() const
{
    return sources_.empty() && !rank_ && gain_ == 1;
}

Affine RemoteClient::listenerAt(double time) const
{
    Affine pose(orientation_);
    pose.translation() = glide_.at(time);
    return pose;
}

void RemoteClient::moveListener(const Vector3& position)
{
    glide_.moveTo(position, pool_.now);
    noteListenerPlaced();
}

void RemoteClient::turnListener(const Matrix3& orientation)
{
    orientation_ = orientation;
    noteListenerPlaced();
}

void RemoteClient::noteListenerPlaced()
{
    if (!rank_) {
        rank_ = ++pool_.lastId;
    }
}

void RemoteClient::update(double time)
{
    for (auto& [handle, own] : sources_) {
        own.update(time, frame, gain_);
    }
}

} // namespace scenesound::core
