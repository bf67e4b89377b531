#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>

namespace scenesound::core {

/// A machine, by number.
struct HostAddress {
    std::array<std::uint8_t, 16> bytes{}; ///< IPv4 takes the first four.
    std::uint32_t scope = 0;              ///< The interface, for a link-local address.
    bool isVersion6 = false;

    /// Such as "127.0.0.1" or "[::1]".
    [[nodiscard]] std::string text() const;

    /// The same without brackets.
    [[nodiscard]] std::string bareText() const;

    // NOLINTNEXTLINE(modernize-use-nullptr,readability-implicit-bool-conversion): false alarms
    auto operator<=>(const HostAddress&) const = default;
};

/// Where a datagram comes from or goes to.
struct PeerAddress {
    HostAddress host;
    std::uint16_t port = 0;

    [[nodiscard]] std::string text() const { return host.text() + ":" + std::to_string(port); }

    auto operator<=>(const PeerAddress&) const = default; // NOLINT(modernize-use-nullptr)
};

} // namespace scenesound::core
