#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace scenesound::core {

/// A message of Open Sound Control 1.0.
struct OscMessage {
    /// Numbers of all types are doubles, and what is neither a number nor a text is nothing.
    using Argument = std::variant<std::monostate, double, std::string>;

    std::string pattern;
    std::vector<Argument> arguments;

    /// Whether its address, which may hold wildcards, stands for this one.
    [[nodiscard]] bool isFor(const char* address) const;
};

/// Throws an Error if this build has no OSC.
void requireOsc();

/// The messages of a datagram, in order, with those of its bundles. Their times are ignored.
/// Nothing if any of it is malformed.
std::optional<std::vector<OscMessage>> parseOscPacket(std::string_view packet);

} // namespace scenesound::core
