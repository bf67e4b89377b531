#include "renderer/tracking/tracker_address.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <filesystem>

namespace scenesound::core {
namespace {

[[noreturn]] void refuseTracker(const std::string& text)
{
    throw ArgumentError("a tracker is vrpn://NAME@HOST[:PORT], opentrack://[HOST][:PORT], "
                        "osc://[HOST][:PORT] or a CSV file, and not " +
                        inQuotes(text));
}

} // namespace

std::optional<TrackerAddress> TrackerAddress::parse(const std::string& text)
{
    constexpr std::uint16_t vrpnPort = 3883;
    constexpr std::uint16_t opentrackPort = 4242;
    constexpr std::uint16_t admOscPort = 4001;

    const std::size_t schemeEnd = text.find("://");
    if (schemeEnd == std::string::npos) {
        if (std::error_code ignored; text.find_first_of("@:") != std::string::npos &&
                                     !std::filesystem::exists(text, ignored)) {
            refuseTracker(text);
        }
        return std::nullopt;
    }
    const std::string scheme = lowerCase(text.substr(0, schemeEnd));
    std::string_view rest = std::string_view(text).substr(schemeEnd + 3);
    rest.remove_suffix(rest.ends_with('/') ? 1 : 0);

    TrackerAddress address;
    std::optional<Endpoint> endpoint;
    if (const std::size_t at = rest.find('@'); scheme == "vrpn" && at > 0 && at < rest.size()) {
        address.device = rest.substr(0, at);
        endpoint = Endpoint::parse(rest.substr(at + 1), vrpnPort);
    } else if (scheme == "opentrack") {
        address.protocol = Protocol::Opentrack;
        endpoint = Endpoint::parse(rest, opentrackPort);
    } else if (scheme == "osc") {
        address.protocol = Protocol::Osc;
        endpoint = Endpoint::parse(rest, admOscPort);
    }

    if (!endpoint) {
        refuseTracker(text);
    }
    address.endpoint = *endpoint;
    return address;
}

} // namespace scenesound::core
