// Takes the place of jack_device.cpp and jack_client.cpp in a build without JACK.

#include "renderer/output/jack_device.h"

namespace scenesound::core {

std::vector<DeviceInfo> listJackDevices()
{
    return {};
}

OpenedDevice openJackDevice(const DeviceSettings& /*settings*/)
{
    throw Error("this build does not play through JACK (SCENESOUND_WITH_JACK)");
}

} // namespace scenesound::core
