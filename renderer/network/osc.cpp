#include "renderer/network/osc.h"

#include "scenegraph/byte_order.h"

#include <lo/lo.h>

#include <memory>

namespace scenesound::core {
namespace {

/// With the time that follows it.
constexpr std::string_view bundleMark{"#bundle\0", 8};
constexpr std::size_t bundleHeaderSize = 16;

constexpr int deepestBundle = 8;

/// Matching a pattern can take a time that is exponential in its wildcards.
constexpr std::size_t longestPattern = 256;
constexpr std::ptrdiff_t mostWildcards = 4;

OscMessage::Argument toArgument(lo_type type, lo_arg* value)
{
    if (lo_is_numerical_type(type) != 0) {
        return static_cast<double>(lo_hires_val(type, value));
    }
    if (lo_is_string_type(type) != 0) {
        return std::string(reinterpret_cast<const char*>(value));
    }
    return {};
}

bool addOscMessage(std::string bytes, std::vector<OscMessage>& messages)
{
    // liblo may look at a word beyond the end of a message that is cut short.
    const std::size_t size = bytes.size();
    bytes.append(8, '\0');

    using Handle = std::remove_pointer_t<lo_message>;
    const std::unique_ptr<Handle, void (*)(Handle*)> message(
        lo_message_deserialise(bytes.data(), size, nullptr), lo_message_free);
    if (!message) {
        return false;
    }

    OscMessage& added = messages.emplace_back(OscMessage{bytes.substr(0, bytes.find('\0')), {}});
    const std::string_view types = lo_message_get_types(message.get());
    for (std::size_t index = 0; index < types.size(); ++index) {
        added.arguments.push_back(toArgument(static_cast<lo_type>(types[index]),
                                             lo_message_get_argv(message.get())[index]));
    }
    return true;
}

bool addOscPacket(std::string_view packet, int depth, std::vector<OscMessage>& messages)
{
    if (!packet.starts_with(bundleMark)) {
        return packet.starts_with('/') && addOscMessage(std::string(packet), messages);
    }
    if (packet.size() < bundleHeaderSize || depth == deepestBundle) {
        return false;
    }

    // Each element has its size before it.
    for (packet.remove_prefix(bundleHeaderSize); packet.size() >= 4;) {
        const auto size = numberAt<std::uint32_t>(packet, 0, std::endian::big);
        packet.remove_prefix(4);
        if (size > packet.size() || !addOscPacket(packet.substr(0, size), depth + 1, messages)) {
            return false;
        }
        packet.remove_prefix(size);
    }
    return packet.empty();
}

} // namespace

bool OscMessage::isFor(const char* address) const
{
    const auto wildcards = std::ranges::count(pattern, '*') + std::ranges::count(pattern, '{');
    return pattern.size() <= longestPattern && wildcards <= mostWildcards &&
           lo_pattern_match(address, pattern.c_str()) != 0;
}

void requireOsc() {}

std::optional<std::vector<OscMessage>> parseOscPacket(std::string_view packet)
{
    std::vector<OscMessage> messages;
    return addOscPacket(packet, 0, messages) ? std::optional(std::move(messages)) : std::nullopt;
}

} // namespace scenesound::core
