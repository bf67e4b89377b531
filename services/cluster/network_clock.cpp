#include "services/cluster/network_clock.h"

#include "scenegraph/diagnostics.h"
#include "services/cluster/gstreamer.h"
#include "services/cluster/machine_time.h"

#include <gst/net/net.h>

#include <cmath>

namespace scenesound::core {
namespace {

constexpr double clockTicksPerSecond = 1e9;

GstClockTime toClockTime(double seconds)
{
    return static_cast<GstClockTime>(std::llround(seconds * clockTicksPerSecond));
}

} // namespace

ClockServer::ClockServer(const PeerAddress& address)
{
    requireGStreamer();
    const std::shared_ptr<GstClock> clock(
        static_cast<GstClock*>(gst_object_ref_sink(g_object_new(
            gst_system_clock_get_type(), "clock-type", GST_CLOCK_TYPE_MONOTONIC, nullptr))),
        gst_object_unref);
    const double now = machineTime();
    gst_clock_set_calibration(clock.get(), toClockTime(now - monotonicOrigin()), toClockTime(now),
                              1, 1);

    GstNetTimeProvider* provider =
        gst_net_time_provider_new(clock.get(), address.host.bareText().c_str(), address.port);
    if (provider == nullptr) {
        throw Error("cannot serve the clock on " + address.text() +
                    "; a receiver needs its --port and the next one");
    }
    provider_.reset(provider, gst_object_unref);
}

std::string encodeClockQuestion(double now)
{
    const GstNetTimePacket packet{toClockTime(now), GST_CLOCK_TIME_NONE};
    const std::shared_ptr<guint8> bytes(gst_net_time_packet_serialize(&packet), g_free);
    return {reinterpret_cast<const char*>(bytes.get()), GST_NET_TIME_PACKET_SIZE};
}

std::optional<ClockAnswer> parseClockAnswer(std::string_view datagram)
{
    if (datagram.size() != GST_NET_TIME_PACKET_SIZE) {
        return std::nullopt;
    }

    const std::shared_ptr<GstNetTimePacket> packet(
        gst_net_time_packet_new(reinterpret_cast<const guint8*>(datagram.data())),
        gst_net_time_packet_free);
    if (packet->remote_time == GST_CLOCK_TIME_NONE) {
        return std::nullopt;
    }
    return ClockAnswer{static_cast<double>(packet->local_time) / clockTicksPerSecond,
                       static_cast<double>(packet->remote_time) / clockTicksPerSecond};
}

} // namespace scenesound::core
