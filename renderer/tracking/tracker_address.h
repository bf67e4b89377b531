#pragma once

#include "renderer/network/socket.h"

namespace scenesound::core {

/// Where a live tracker is, and what it speaks.
struct TrackerAddress {
    enum class Protocol : std::uint8_t { Vrpn, Opentrack, Osc };

    /// Nothing for the name of a file. Throws an ArgumentError.
    static std::optional<TrackerAddress> parse(const std::string& text);

    Protocol protocol = Protocol::Vrpn;
    Endpoint endpoint;
    std::string device; ///< Of a VRPN server.
};

} // namespace scenesound::core
