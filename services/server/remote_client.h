#pragma once

#include "renderer/network/peer_address.h"
#include "renderer/tracking/head_pose.h"
#include "services/rate_limit.h"
#include "services/server/remote_source.h"

namespace scenesound::core {

/// What tells one client from another: its host and its name for OSC, its host and port for Bergen.
struct ClientIdentity {
    ServerProtocol protocol = ServerProtocol::Osc;
    PeerAddress address;
    std::string name;

    /// For messages.
    [[nodiscard]] std::string label() const;

    auto operator<=>(const ClientIdentity&) const = default; // NOLINT(modernize-use-nullptr)
};

/// One program's sources and listener, in coordinates of its own.
class RemoteClient {
public:
    using Sources = std::map<std::string, RemoteSource, std::less<>>;

    /// Its listener and its new sources stand at `home`.
    RemoteClient(SourcePool& pool, const Affine& home);

    [[nodiscard]] std::uint64_t id() const { return id_; }
    [[nodiscard]] Sources& sources() { return sources_; }

    /// Null if there is none.
    [[nodiscard]] RemoteSource* find(std::string_view handle);

    // These two throw an Error: if there is none, and if a new one would pass a limit.
    [[nodiscard]] RemoteSource& source(std::string_view handle);
    RemoteSource& sourceOrNew(const std::string& handle);

    void setGain(double gain) { gain_ = gain; }

    /// Forgets all that it has set up.
    void reset();

    /// Whether to forget it would lose nothing.
    [[nodiscard]] bool isBlank() const;

    // The listener.

    [[nodiscard]] const Affine& home() const { return home_; }
    [[nodiscard]] const Vector3& listenerPosition() const { return glide_.target(); }
    [[nodiscard]] const Matrix3& listenerOrientation() const { return orientation_; }
    [[nodiscard]] Affine listenerAt(double time) const;
    void moveListener(const Vector3& position);
    void turnListener(const Matrix3& orientation);

    /// Of two clients, the one that placed its listener first has the lower. Nothing until it has.
    [[nodiscard]] const std::optional<std::uint64_t>& listenerRank() const { return rank_; }

    /// Before a step to that time.
    void update(double time);

    /// From its coordinates to the world's.
    Affine frame = Affine::Identity();

    RateLimit messages;
    RateLimit rateWarnings{1, 1};
    double lastHeard = 0;

    /// Why a command was last refused, for a protocol that must be asked.
    std::string lastRefusal;

    // For ADM-OSC: what a new object is like, and the angles that the listener was last given.
    AdmObject usualObject;
    HeadAngles admAngles;

private:
    void noteListenerPlaced();

    SourcePool& pool_;
    std::uint64_t id_;
    Affine home_;
    Glide glide_;
    Matrix3 orientation_;
    std::optional<std::uint64_t> rank_;
    double gain_ = 1;
    Sources sources_;
};

} // namespace scenesound::core
