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

using LoMessage = std::unique_ptr<std::remove_pointer_t<lo_message>, void (*)(lo_message)>;

OscMessage::Argument toArgument(lo_type type, lo_arg* value)
{
    if (lo_is_numerical_type(type) != 0) {
        return static_cast<double>(lo_hires_val(type, value));
    }
    if (lo_is_string_type(type) != 0) {
        return std::string(reinterpret_cast<const char*>(value));
    }
    if (type == LO_TRUE || type == LO_FALSE) {
        return type == LO_TRUE ? 1.0 : 0.0;
    }
    return {};
}

bool addOscMessage(std::string bytes, std::vector<OscMessage>& messages)
{
    // liblo may look at a word beyond the end of a message that is cut short.
    const std::size_t size = bytes.size();
    bytes.append(8, '\0');

    const LoMessage message(lo_message_deserialise(bytes.data(), size, nullptr), lo_message_free);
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
    return matchesOscPattern(pattern, address);
}

bool matchesOscPattern(const std::string& pattern, const char* text)
{
    const auto wildcards = std::ranges::count(pattern, '*') + std::ranges::count(pattern, '{');
    return pattern.size() <= longestPattern && wildcards <= mostWildcards &&
           lo_pattern_match(text, pattern.c_str()) != 0;
}

void requireOsc() {}

std::optional<std::vector<OscMessage>> parseOscPacket(std::string_view packet)
{
    std::vector<OscMessage> messages;
    return addOscPacket(packet, 0, messages) ? std::optional(std::move(messages)) : std::nullopt;
}

std::string encodeOscMessage(const std::string& address, std::span<const OscValue> values)
{
    const LoMessage message(lo_message_new(), lo_message_free);
    for (const OscValue& value : values) {
        if (const auto* whole = std::get_if<std::int32_t>(&value)) {
            lo_message_add_int32(message.get(), *whole);
        } else if (const auto* number = std::get_if<float>(&value)) {
            lo_message_add_float(message.get(), *number);
        } else {
            lo_message_add_string(message.get(), std::get<std::string>(value).c_str());
        }
    }

    std::string bytes(lo_message_length(message.get(), address.c_str()), '\0');
    lo_message_serialise(message.get(), address.c_str(), bytes.data(), nullptr);
    return bytes;
}

} // namespace scenesound::core
