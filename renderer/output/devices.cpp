#include "renderer/output/devices.h"

#include "renderer/flow/block.h"
#include "renderer/output/jack_device.h"
#include "renderer/output/openal_device.h"
#include "renderer/output/silent_device.h"

#include <algorithm>

namespace scenesound::core {

std::vector<DeviceInfo> listDevices()
{
    std::vector<DeviceInfo> devices = listOpenAlDevices();
    std::ranges::move(listJackDevices(), std::back_inserter(devices));
    return devices;
}

OpenedDevice openDevice(const DeviceSettings& settings)
{
    if (settings.name == SilentDevice::name) {
        const int rate = settings.rate.value_or(static_cast<int>(BlockFormat().rate));
        return {std::make_unique<SilentDevice>(rate), rate};
    }
    if (namesJackDevice(settings.name)) {
        return openJackDevice(settings);
    }

    const std::size_t count = settings.channels.size();
    const bool namesPorts = !std::ranges::all_of(settings.channels.ports, &std::string::empty);
    if (count <= mostOpenAlChannels && !(namesPorts && settings.name.empty())) {
        return openOpenAlDevice(settings);
    }

    const std::string need = count > mostOpenAlChannels
                                 ? std::to_string(count) +
                                       " channels need JACK, as OpenAL stops at " +
                                       std::to_string(mostOpenAlChannels)
                                 : "the layout names JACK ports";
    if (!settings.name.empty()) {
        throw Error(need + ", and " + inQuotes(settings.name) + " is no JACK device");
    }
    try {
        return openJackDevice(settings);
    } catch (const Error& error) {
        throw Error(need + ", but " + error.what());
    }
}

} // namespace scenesound::core
