#pragma once

#include "renderer/output/devices.h"

namespace scenesound::core {

inline constexpr std::size_t mostOpenAlChannels = 8;

std::vector<DeviceInfo> listOpenAlDevices();

/// Opens a device that plays a finished mix through OpenAL as it is, with none of OpenAL's own
/// panning, HRTF or limiting. Mono goes to both sides. Throws an Error if there is no such device.
OpenedDevice openOpenAlDevice(const DeviceSettings& settings);

} // namespace scenesound::core
