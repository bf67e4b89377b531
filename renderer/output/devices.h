#pragma once

#include "renderer/layout/output_layout.h"
#include "renderer/output/audio_device.h"

#include <functional>
#include <memory>

namespace scenesound::core {

struct DeviceSettings {
    /// As `listDevices` gives it. Empty for OpenAL's default, or for JACK where OpenAL will not do.
    std::string name;

    std::optional<int> rate; ///< Without one, the device's own.
    double latency = 0.2;    ///< Seconds.
    OutputChannels channels = channelsOf(StereoOutput());

    /// Takes news for the user, on whichever thread is using the device.
    std::function<void(const std::string&)> report = [](const std::string&) {};
};

struct OpenedDevice {
    std::unique_ptr<AudioDevice> device;
    int rate = 0;
};

struct DeviceInfo {
    std::string name;
    std::string system; ///< "OpenAL" or "JACK".
    bool isDefault = false;
    std::vector<std::string> ports; ///< JACK's, in the order in which channels take them.
};

/// Those of OpenAL, and those of a JACK server if one is running.
std::vector<DeviceInfo> listDevices();

/// Throws an Error if there is no such device, or if it cannot play so many channels.
OpenedDevice openDevice(const DeviceSettings& settings);

} // namespace scenesound::core
