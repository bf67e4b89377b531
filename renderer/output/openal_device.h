#pragma once

#include "renderer/output/audio_device.h"

#include <memory>
#include <optional>
#include <string>

namespace scenesound {

struct DeviceSettings {
    std::string name;        ///< Empty for the default device.
    std::optional<int> rate; ///< Without one, the device's own.
    double latency = 0.2;    ///< Seconds.
};

struct OpenedDevice {
    std::unique_ptr<AudioDevice> device;
    int rate = 0;
};

/// Opens a device that plays a finished mix through OpenAL as it is, with none of OpenAL's own
/// panning, HRTF or limiting. Mono goes to both sides. Throws an Error if there is no such device.
OpenedDevice openOpenAlDevice(const DeviceSettings& settings);

} // namespace scenesound
