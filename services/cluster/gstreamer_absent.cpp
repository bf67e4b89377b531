#include "scenegraph/diagnostics.h"
#include "services/cluster/gstreamer.h"
#include "services/cluster/network_clock.h"
#include "services/cluster/packets.h"

namespace scenesound::core {

void requireGStreamer()
{
    throw Error("this build cannot play on several machines, which needs GStreamer "
                "(SCENESOUND_WITH_CLUSTER)");
}

ClockServer::ClockServer(const PeerAddress& /*address*/)
{
    requireGStreamer();
}

std::string encodeClockQuestion(double /*now*/)
{
    return {};
}

std::optional<ClockAnswer> parseClockAnswer(std::string_view /*datagram*/)
{
    return std::nullopt;
}

std::string encodeSoundPacket(const SoundPacket& /*packet*/)
{
    return {};
}

std::optional<SoundPacket> parseSoundPacket(std::string_view /*datagram*/)
{
    return std::nullopt;
}

std::string encodeTermsPacket(const TermsPacket& /*packet*/)
{
    return {};
}

std::optional<TermsPacket> parseTermsPacket(std::string_view /*datagram*/)
{
    return std::nullopt;
}

} // namespace scenesound::core
