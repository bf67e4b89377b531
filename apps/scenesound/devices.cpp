#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <iostream>

namespace scenesound::core::app {
namespace {

void printDevicesAsJson(const std::vector<DeviceInfo>& devices)
{
    auto list = nlohmann::ordered_json::array();
    for (const DeviceInfo& device : devices) {
        list.push_back({{"name", device.name},
                        {"system", device.system},
                        {"default", device.isDefault},
                        {"ports", device.ports}});
    }
    const nlohmann::ordered_json report{{"devices", list}};
    std::cout << report.dump(2, ' ', true, nlohmann::json::error_handler_t::replace) << '\n';
}

void printDevicesOf(const std::vector<DeviceInfo>& devices, std::string_view system,
                    std::string_view title, std::string_view ifNone)
{
    std::cout << title << '\n';
    if (std::ranges::count(devices, system, &DeviceInfo::system) == 0) {
        std::cout << "  " << ifNone << '\n';
    }

    for (const DeviceInfo& device : devices) {
        if (device.system != system) {
            continue;
        }
        std::cout << "  " << printable(device.name) << (device.isDefault ? "  (default)" : "");
        if (device.name == "jack") {
            std::cout << "  (all sound cards: " << device.ports.size() << " ports)\n";
            continue;
        }
        std::cout << '\n';
        for (const std::string& port : device.ports) {
            std::cout << "      " << printable(port) << '\n';
        }
    }
}

} // namespace

void run(const DevicesCommand& command)
{
    const std::vector<DeviceInfo> devices = [] {
        const MutedSoundSystems muted;
        return listDevices();
    }();

    if (command.wantsJson) {
        printDevicesAsJson(devices);
        return;
    }
    printDevicesOf(devices, "OpenAL", "OpenAL, for up to 8 channels:", "none");
    printDevicesOf(devices, "JACK", "JACK, for up to 64 channels:", "no server is running");
}

} // namespace scenesound::core::app
