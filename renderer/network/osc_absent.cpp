#include "renderer/network/osc.h"

#include "scenegraph/diagnostics.h"

namespace scenesound::core {

bool OscMessage::isFor(const char* address) const
{
    return pattern == address;
}

void requireOsc()
{
    throw Error("this build does not speak OSC (SCENESOUND_WITH_OSC)");
}

std::optional<std::vector<OscMessage>> parseOscPacket(std::string_view /*packet*/)
{
    return std::nullopt;
}

} // namespace scenesound::core
