#pragma once

#include "renderer/output/devices.h"

namespace scenesound::core {

/// "jack" is all of a server's sound cards, and "jack:A,B" the inputs of the clients A and B.
inline bool namesJackDevice(std::string_view name)
{
    return name == "jack" || name.starts_with("jack:");
}

/// None if no server is running. No server is started.
std::vector<DeviceInfo> listJackDevices();

/// Becomes a client of the server with a port for each loudspeaker, and connects those. Throws an
/// Error if no server is running, or if it runs at another rate than the one that is asked for.
OpenedDevice openJackDevice(const DeviceSettings& settings);

} // namespace scenesound::core
