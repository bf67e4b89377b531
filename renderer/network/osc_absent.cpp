#include "renderer/network/osc.h"

#include "scenegraph/diagnostics.h"

namespace scenesound::core {

bool OscMessage::isFor(const char* address) const
{
    return pattern == address;
}

bool matchesOscPattern(const std::string& pattern, const char* text)
{
    return pattern == text;
}

void requireOsc()
{
    throw Error("this build does not speak OSC (SCENESOUND_WITH_OSC)");
}

std::optional<std::vector<OscMessage>> parseOscPacket(std::string_view /*packet*/)
{
    return std::nullopt;
}

std::string encodeOscMessage(const std::string& /*address*/, std::span<const OscValue> /*values*/)
{
    return {};
}

} // namespace scenesound::core
