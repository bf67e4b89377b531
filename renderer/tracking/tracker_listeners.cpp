#include "renderer/tracking/tracker_listeners.h"

#include "renderer/network/osc.h"
#include "renderer/tracking/tracker_datagrams.h"
#include "renderer/tracking/vrpn_reader.h"

#include <condition_variable>

namespace scenesound::core {
namespace {

constexpr std::size_t largestDatagram = 65536;
constexpr std::chrono::milliseconds pauseBeforeRetry{250};

/// Runs an attempt again and again, and tells why each has failed.
void keepTrying(const std::stop_token& stop, HeadTracker& tracker,
                const std::function<void()>& attempt)
{
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any neverNotified;

    while (!stop.stop_requested()) {
        try {
            attempt();
        } catch (const std::exception& error) {
            if (!stop.stop_requested()) {
                tracker.tell("is out of reach, and is tried again: " + std::string(error.what()));
            }
        }
        neverNotified.wait_for(lock, stop, pauseBeforeRetry, [] { return false; });
    }
}

void followVrpn(const TrackerAddress& address, int sensor, HeadTracker& tracker,
                const std::stop_token& stop)
{
    const Socket socket = Socket::connectTo(address.endpoint, stop);
    socket.send(VrpnReader::cookie);

    VrpnReader reader(address.device, sensor, tracker);
    std::vector<char> buffer(largestDatagram);
    while (const auto bytes = socket.receive(buffer, stop)) {
        if (bytes->empty()) {
            throw Error("the server has closed the connection");
        }
        reader.read({bytes->data(), bytes->size()});
    }
}

std::jthread listenForPackets(const Endpoint& endpoint, HeadTracker& tracker,
                              std::function<void(std::string_view)> read)
{
    std::shared_ptr<const Socket> socket;
    try {
        socket = std::make_shared<Socket>(Socket::listenForDatagrams(endpoint));
    } catch (const Error& error) {
        throw Error("cannot listen for a tracker on port " + std::to_string(endpoint.port) +
                    " of " + endpoint.host + ": " + error.what());
    }

    return std::jthread([socket, &tracker, read = std::move(read)](const std::stop_token& stop) {
        std::vector<char> buffer(largestDatagram);
        keepTrying(stop, tracker, [&] {
            while (const auto packet = socket->receive(buffer, stop)) {
                read({packet->data(), packet->size()});
            }
        });
    });
}

} // namespace

std::jthread listenToTracker(const TrackerAddress& address, int sensor, HeadTracker& tracker)
{
    if (address.protocol == TrackerAddress::Protocol::Opentrack) {
        return listenForPackets(address.endpoint, tracker, [&tracker](std::string_view packet) {
            readOpentrackPacket(packet, tracker);
        });
    }
    if (address.protocol == TrackerAddress::Protocol::Osc) {
        requireOsc();
        return listenForPackets(address.endpoint, tracker,
                                [reader = AdmOscReader(tracker)](std::string_view packet) mutable {
                                    reader.read(packet);
                                });
    }
    return std::jthread([address, sensor, &tracker](const std::stop_token& stop) {
        keepTrying(stop, tracker, [&] { followVrpn(address, sensor, tracker, stop); });
    });
}

} // namespace scenesound::core
