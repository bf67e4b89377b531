#pragma once

#include "renderer/output/devices.h"

#include <jack/jack.h>

#include <mutex>
#include <set>

namespace scenesound::core {

using JackClient = std::unique_ptr<jack_client_t, int (*)(jack_client_t*)>;

/// Null if no server is running.
JackClient joinJackServer();

/// "jack", and then one for each client that has inputs.
std::vector<DeviceInfo> devicesOn(jack_client_t& client);

/// A client's output ports, and the ports that they are meant to feed.
class JackPatch {
public:
    /// Makes a port for each loudspeaker. Throws an Error if the settings name a client or a port
    /// that is not there. The client must not be active yet, and must be closed first.
    JackPatch(jack_client_t& client, const DeviceSettings& settings);

    /// One for each channel; null for one that feeds no loudspeaker.
    [[nodiscard]] const std::vector<jack_port_t*>& ports() const { return ports_; }

    /// Connects the ports whose targets have appeared since the last call, and reports those that
    /// have gone or come back. What a user has connected otherwise is left be.
    void maintain();

private:
    struct Cable {
        jack_port_t* port;
        std::string speaker;
        std::string target;
        bool isPlugged = false;
    };

    jack_port_t* makePort(std::size_t channel, const std::string& name);
    void addCable(const std::string& speaker, const std::string& target);
    void noteNewPort(jack_port_id_t id);

    jack_client_t& client_;
    std::function<void(const std::string&)> report_;
    std::vector<jack_port_t*> ports_;
    std::vector<Cable> cables_;
    bool hasBeenMaintained_ = false;

    /// Since the last maintenance, in which time a card may have gone and come back. JACK's thread
    /// for notices adds to them.
    std::set<std::string> newPorts_;
    std::mutex newPortsMutex_;
};

} // namespace scenesound::core
