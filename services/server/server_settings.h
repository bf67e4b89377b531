#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>

namespace scenesound::core {

enum class ServerProtocol : std::uint8_t { Osc, Bergen };

struct ServerSettings {
    /// Clients name files within it, and no others.
    std::filesystem::path mediaRoot = ".";

    std::size_t maxClients = 128;
    std::size_t maxSources = 256; ///< Of one client.
    std::size_t maxTotalSources = 2048;
    double maxRate = 20000; ///< Messages a second, of one client.

    /// In seconds: how long a client may keep silent. 0 is for ever.
    double clientTimeout = 300;

    /// Where OSC's replies go, with 0 for the sender's own port. Without one, those of ADM-OSC go
    /// to 4002 and the others to the sender's own.
    std::optional<std::uint16_t> replyPort;

    /// Whether Bergen's ping is answered as by version 0.5, and not as by 0.4.1.
    bool claimsLaterBergen = false;

    /// What ADM-OSC's objects play, by their numbers, for any client that has no such source.
    std::map<int, std::filesystem::path> objects;

    // As the world was set up.
    bool hasScene = false;
    bool allowsNetwork = false;
};

} // namespace scenesound::core
