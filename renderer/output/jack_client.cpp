#include "renderer/output/jack_client.h"

#include "scenegraph/text.h"

#include <algorithm>
#include <cctype>
#include <sstream>
#include <utility>

namespace scenesound::core {
namespace {

std::vector<std::string> jackInputs(jack_client_t& client, unsigned long flags)
{
    const char** names =
        jack_get_ports(&client, nullptr, JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput | flags);
    std::vector<std::string> ports;
    for (const char** name = names; name != nullptr && *name != nullptr; ++name) {
        ports.emplace_back(*name);
    }
    jack_free(names);
    return ports;
}

/// The ports that the channels take in turn.
std::vector<std::string> targetsOf(const std::string& deviceName,
                                   const std::vector<DeviceInfo>& devices)
{
    const std::size_t colon = deviceName.find(':');
    if (colon == std::string::npos) {
        return devices.front().ports;
    }

    std::vector<std::string> targets;
    std::istringstream clients(deviceName.substr(colon + 1) + ",");
    for (std::string client; std::getline(clients, client, ',');) {
        const auto device = std::ranges::find(devices, "jack:" + client, &DeviceInfo::name);
        if (device == devices.end()) {
            std::string known;
            for (const DeviceInfo& other : devices) {
                appendToList(known, inQuotes(other.name));
            }
            throw Error("no JACK client " + inQuotes(client) + " has inputs; there are " + known);
        }
        targets.insert(targets.end(), device->ports.begin(), device->ports.end());
    }
    return targets;
}

} // namespace

JackClient joinJackServer()
{
    // JACK would print several lines for what is told to the user in one.
    jack_set_error_function([](const char*) {});
    jack_set_info_function([](const char*) {});
    return {jack_client_open("scenesound", JackNoStartServer, nullptr), jack_client_close};
}

std::vector<DeviceInfo> devicesOn(jack_client_t& client)
{
    std::vector<DeviceInfo> devices{
        {"jack", "JACK", false, jackInputs(client, JackPortIsPhysical)}};
    for (const std::string& port : jackInputs(client, 0)) {
        const std::string name = "jack:" + port.substr(0, port.find(':'));
        auto device = std::ranges::find(devices, name, &DeviceInfo::name);
        if (device == devices.end()) {
            device = devices.insert(device, {name, "JACK", false, {}});
        }
        device->ports.push_back(port);
    }
    return devices;
}

JackPatch::JackPatch(jack_client_t& client, const DeviceSettings& settings)
    : client_(client), report_(settings.report)
{
    const OutputChannels& channels = settings.channels;
    const std::vector<std::string> targets = targetsOf(settings.name, devicesOn(client));
    const std::vector<std::string> inputs = jackInputs(client, 0);

    std::size_t unconnected = 0;
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        const std::string& name = channels.names[channel];
        const std::string& target = channels.ports[channel];
        ports_.push_back(name.empty() ? nullptr : makePort(channel, name));

        if (!target.empty()) {
            if (std::ranges::count(inputs, target) == 0) {
                throw Error("the port " + inQuotes(target) + " of " + inQuotes(name) +
                            " is no input of the JACK server; 'scenesound devices' lists those");
            }
            addCable(name, target);
        } else if (!name.empty() && channel < targets.size()) {
            addCable(name, targets[channel]);
        } else if (!name.empty()) {
            ++unconnected;
        }
    }

    if (channels.purposes == ChannelLayout{Speaker::FrontCenter} && targets.size() > 1) {
        addCable(channels.names.front(), targets[1]);
    }
    if (unconnected > 0) {
        report_("the JACK device has " + std::to_string(targets.size()) + " ports, so " +
                std::to_string(unconnected) + " of the " + std::to_string(channels.size()) +
                " channels are not connected");
    }

    const auto onRegistration = [](jack_port_id_t id, int isNew, void* self) {
        if (isNew != 0) {
            static_cast<JackPatch*>(self)->noteNewPort(id);
        }
    };
    jack_set_port_registration_callback(&client, onRegistration, this);
}

void JackPatch::maintain()
{
    const std::set<std::string> newPorts = [this] {
        const std::scoped_lock lock(newPortsMutex_);
        return std::exchange(newPorts_, {});
    }();
    const std::vector<std::string> inputs = jackInputs(client_, 0);

    std::string gone;
    std::string back;
    for (Cable& cable : cables_) {
        const bool isThere = std::ranges::count(inputs, cable.target) > 0;
        const bool isReplaced = newPorts.contains(cable.target) &&
                                jack_port_connected_to(cable.port, cable.target.c_str()) == 0;
        if (cable.isPlugged && (!isThere || isReplaced)) {
            cable.isPlugged = false;
            appendToList(gone, cable.target);
        }
        if (!cable.isPlugged && isThere) {
            const int status =
                jack_connect(&client_, jack_port_name(cable.port), cable.target.c_str());
            cable.isPlugged = status == 0 || status == EEXIST;
            if (cable.isPlugged) {
                appendToList(back, cable.target);
            }
        }
    }

    if (!gone.empty()) {
        report_("these JACK ports are gone: " + gone);
    }
    if (std::exchange(hasBeenMaintained_, true) && !back.empty()) {
        report_("these JACK ports are back: " + back);
    }
}

/// From the port that was made last.
void JackPatch::addCable(const std::string& speaker, const std::string& target)
{
    if (const auto other = std::ranges::find(cables_, target, &Cable::target);
        other != cables_.end()) {
        throw Error(inQuotes(other->speaker) + " and " + inQuotes(speaker) +
                    " would both play on " + inQuotes(target) + "; give each a 'port' of its own");
    }
    cables_.push_back({ports_.back(), speaker, target});
}

void JackPatch::noteNewPort(jack_port_id_t id)
{
    if (const jack_port_t* port = jack_port_by_id(&client_, id)) {
        const std::scoped_lock lock(newPortsMutex_);
        newPorts_.insert(jack_port_name(port));
    }
}

/// Such as "01_front_left".
jack_port_t* JackPatch::makePort(std::size_t channel, const std::string& name)
{
    constexpr std::size_t longestName = 40;
    std::string plain = name.substr(0, longestName);
    std::ranges::replace_if(
        plain, [](char letter) { return std::isalnum(static_cast<unsigned char>(letter)) == 0; },
        '_');
    plain.insert(0, (channel < 9 ? "0" : "") + std::to_string(channel + 1) + "_");

    jack_port_t* port = jack_port_register(&client_, plain.c_str(), JACK_DEFAULT_AUDIO_TYPE,
                                           JackPortIsOutput | JackPortIsTerminal, 0);
    if (port == nullptr) {
        throw Error("the JACK server has no room for the port of " + inQuotes(name));
    }
    return port;
}

} // namespace scenesound::core
