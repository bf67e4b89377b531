#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace scenesound::core {

/// A message of Open Sound Control 1.0.
struct OscMessage {
    /// Numbers of all types are doubles, and so are true and false. What is neither a number nor a
    /// text is nothing.
    using Argument = std::variant<std::monostate, double, std::string>;

    std::string pattern;
    std::vector<Argument> arguments;

    /// Whether its address, which may hold wildcards, stands for this one.
    [[nodiscard]] bool isFor(const char* address) const;
};

/// An argument of a message that is to be sent.
using OscValue = std::variant<std::int32_t, float, std::string>;

/// Whether an address or a part of one, which may hold wildcards, stands for this text.
bool matchesOscPattern(const std::string& pattern, const char* text);

/// Throws an Error if this build has no OSC.
void requireOsc();

/// The messages of a datagram, in order, with those of its bundles. Their times are ignored.
/// Nothing if any of it is malformed.
std::optional<std::vector<OscMessage>> parseOscPacket(std::string_view packet);

/// The datagram of one message.
std::string encodeOscMessage(const std::string& address, std::span<const OscValue> values);

} // namespace scenesound::core
