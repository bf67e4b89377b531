#include "services/cluster/packets.h"

#include "scenegraph/byte_order.h"

#include <gst/rtp/rtp.h>

#include <cmath>

namespace scenesound::core {
namespace {

constexpr guint8 soundPayloadType = 96;
constexpr guint8 timeExtensionId = 1;
constexpr guint8 formatExtensionId = 2;
constexpr std::size_t formatExtensionSize = 14;

constexpr std::size_t l24Bytes = 3;
constexpr int l24FractionBits = 23;
constexpr int mostScaleExponent = 32;

/// NTP's timestamps count 2^-32 seconds from 1900, and wrap round in 2036.
constexpr double ntpTicksPerSecond = 0x1p32;
constexpr std::uint64_t ntpTimeOf1970 = std::uint64_t{2'208'988'800} << 32;

constexpr std::string_view termsPacketName = "SHRD";
constexpr std::size_t termsDataSize = 40;

using OwnedGstBuffer = std::unique_ptr<GstBuffer, void (*)(GstBuffer*)>;

OwnedGstBuffer ownBuffer(GstBuffer* buffer)
{
    return {buffer, [](GstBuffer* owned) { gst_buffer_unref(owned); }};
}

OwnedGstBuffer bufferHolding(std::string_view datagram)
{
    return ownBuffer(gst_buffer_new_memdup(datagram.data(), datagram.size()));
}

std::string datagramIn(GstBuffer& buffer)
{
    std::string bytes(gst_buffer_get_size(&buffer), '\0');
    gst_buffer_extract(&buffer, 0, bytes.data(), bytes.size());
    return bytes;
}

template <typename... Numbers>
std::string inNetworkOrder(Numbers... numbers)
{
    std::string bytes;
    (appendNumber(bytes, numbers, std::endian::big), ...);
    return bytes;
}

/// Takes a number off the front of the bytes, which must hold it.
template <typename Number>
Number takeFromWire(std::string_view& bytes)
{
    const auto number = numberAt<Number>(bytes, 0, std::endian::big);
    bytes.remove_prefix(sizeof number);
    return number;
}

/// Empty if there is none.
std::string_view headerExtensionOf(GstRTPBuffer& rtp, guint8 id)
{
    gpointer data = nullptr;
    guint size = 0;
    return gst_rtp_buffer_get_extension_onebyte_header(&rtp, id, 0, &data, &size) != FALSE
               ? std::string_view(static_cast<const char*>(data), size)
               : std::string_view();
}

void addHeaderExtension(GstRTPBuffer& rtp, guint8 id, std::string_view bytes)
{
    gst_rtp_buffer_add_extension_onebyte_header(&rtp, id, bytes.data(),
                                                static_cast<guint>(bytes.size()));
}

/// The power of 2 by which the samples must be scaled down to lie within full scale.
int scaleExponentOf(std::span<const float> samples)
{
    // A limiter's peaks may pass it by a rounding error.
    constexpr float fullScale = 1 + 0x1p-22F;

    float peak = 0;
    for (const float sample : samples) {
        peak = std::max(peak, std::abs(sample));
    }
    return peak <= fullScale ? 0 : std::min(std::ilogb(peak), mostScaleExponent - 1) + 1;
}

void writeL24(std::span<const float> samples, int exponent, guint8* bytes)
{
    constexpr float most = (1 << l24FractionBits) - 1;
    const float scale = std::ldexp(1.0F, l24FractionBits - exponent);
    for (const float sample : samples) {
        const float scaled = std::isnan(sample) ? 0 : std::clamp(sample * scale, -most, most);
        const auto word = static_cast<std::uint32_t>(std::lrint(scaled));
        *bytes++ = static_cast<guint8>(word >> 16);
        *bytes++ = static_cast<guint8>(word >> 8);
        *bytes++ = static_cast<guint8>(word);
    }
}

void readL24(const guint8* bytes, int exponent, std::span<float> samples)
{
    const float scale = std::ldexp(1.0F, exponent - l24FractionBits);
    for (float& sample : samples) {
        const int word = static_cast<std::int8_t>(bytes[0]) * 0x10000 + bytes[1] * 0x100 + bytes[2];
        sample = static_cast<float>(word) * scale;
        bytes += l24Bytes;
    }
}

std::optional<SoundPacket> soundPacketIn(GstRTPBuffer& rtp)
{
    std::string_view fields = headerExtensionOf(rtp, formatExtensionId);
    if (fields.size() != formatExtensionSize) {
        return std::nullopt;
    }

    SoundPacket packet;
    StreamFormat& format = packet.format;
    packet.sender = gst_rtp_buffer_get_ssrc(&rtp);
    packet.sequence = gst_rtp_buffer_get_seq(&rtp);
    packet.timestamp = gst_rtp_buffer_get_timestamp(&rtp);
    packet.performance = takeFromWire<std::uint32_t>(fields);
    format.rate = takeFromWire<std::int32_t>(fields);
    packet.shardIndex = takeFromWire<std::uint16_t>(fields);
    format.shardCount = takeFromWire<std::uint16_t>(fields);
    format.channels = takeFromWire<std::uint8_t>(fields);
    const int exponent = takeFromWire<std::uint8_t>(fields);

    const std::size_t size = gst_rtp_buffer_get_payload_len(&rtp);
    const bool isValid =
        format.rate >= StreamFormat::leastRate && format.rate <= StreamFormat::mostRate &&
        format.channels > 0 && format.channels <= StreamFormat::mostChannels &&
        packet.shardIndex < format.shardCount && format.shardCount <= Shard::mostCount &&
        exponent <= mostScaleExponent && size > 0 && size % (l24Bytes * format.channels) == 0;
    if (!isValid) {
        return std::nullopt;
    }

    if (std::string_view time = headerExtensionOf(rtp, timeExtensionId);
        time.size() == sizeof(std::uint64_t)) {
        packet.heardAt = static_cast<double>(takeFromWire<std::uint64_t>(time) - ntpTimeOf1970) /
                         ntpTicksPerSecond;
    }
    packet.samples.resize(size / l24Bytes);
    readL24(static_cast<const guint8*>(gst_rtp_buffer_get_payload(&rtp)), exponent, packet.samples);
    return packet;
}

std::optional<TermsPacket> termsPacketIn(GstRTCPPacket& rtcp)
{
    // Its name and its sender take two words.
    if (gst_rtcp_packet_get_type(&rtcp) != GST_RTCP_TYPE_APP ||
        gst_rtcp_packet_get_length(&rtcp) != 2 + termsDataSize / 4 ||
        std::string_view(gst_rtcp_packet_app_get_name(&rtcp), 4) != termsPacketName ||
        gst_rtcp_packet_app_get_subtype(&rtcp) != 0) {
        return std::nullopt;
    }

    std::string_view fields(reinterpret_cast<const char*>(gst_rtcp_packet_app_get_data(&rtcp)),
                            termsDataSize);
    TermsPacket packet;
    Terms& terms = packet.terms;
    terms.performance = gst_rtcp_packet_app_get_ssrc(&rtcp);
    terms.fingerprint = takeFromWire<std::uint64_t>(fields);
    terms.seed = takeFromWire<std::uint64_t>(fields);
    terms.loadTime = takeFromWire<double>(fields);
    const auto start = takeFromWire<double>(fields);
    terms.start = start != 0 ? std::optional(start) : std::nullopt;
    terms.utcOffset = takeFromWire<std::int32_t>(fields);
    packet.shardIndex = takeFromWire<std::uint16_t>(fields);
    const auto stance = takeFromWire<std::uint16_t>(fields);
    packet.stance = static_cast<TermsPacket::Stance>(stance);

    constexpr int secondsPerDay = 86400;
    const auto isTime = [](double time) { return time >= 0 && time < 0x1p32; };
    const bool isValid = isTime(terms.loadTime) && isTime(start) &&
                         terms.utcOffset > -secondsPerDay && terms.utcOffset < secondsPerDay &&
                         packet.shardIndex < Shard::mostCount &&
                         stance <= static_cast<int>(TermsPacket::Stance::Leaves);
    return isValid ? std::optional(packet) : std::nullopt;
}

} // namespace

std::string encodeSoundPacket(const SoundPacket& packet)
{
    const OwnedGstBuffer buffer = ownBuffer(
        gst_rtp_buffer_new_allocate(static_cast<guint>(packet.samples.size() * l24Bytes), 0, 0));
    GstRTPBuffer rtp{};
    gst_rtp_buffer_map(buffer.get(), GST_MAP_READWRITE, &rtp);
    gst_rtp_buffer_set_payload_type(&rtp, soundPayloadType);
    gst_rtp_buffer_set_ssrc(&rtp, packet.sender);
    gst_rtp_buffer_set_seq(&rtp, packet.sequence);
    gst_rtp_buffer_set_timestamp(&rtp, packet.timestamp);

    const int exponent = scaleExponentOf(packet.samples);
    writeL24(packet.samples, exponent, static_cast<guint8*>(gst_rtp_buffer_get_payload(&rtp)));

    if (packet.heardAt) {
        const double since1970 = std::clamp(*packet.heardAt, 0.0, 0x1p32 - 1);
        const auto ticks = static_cast<std::uint64_t>(since1970 * ntpTicksPerSecond);
        addHeaderExtension(rtp, timeExtensionId, inNetworkOrder(ticks + ntpTimeOf1970));
    }
    addHeaderExtension(rtp, formatExtensionId,
                       inNetworkOrder(packet.performance, std::int32_t{packet.format.rate},
                                      static_cast<std::uint16_t>(packet.shardIndex),
                                      static_cast<std::uint16_t>(packet.format.shardCount),
                                      static_cast<std::uint8_t>(packet.format.channels),
                                      static_cast<std::uint8_t>(exponent)));
    gst_rtp_buffer_unmap(&rtp);
    return datagramIn(*buffer);
}

std::optional<SoundPacket> parseSoundPacket(std::string_view datagram)
{
    if (datagram.empty()) {
        return std::nullopt;
    }

    const OwnedGstBuffer buffer = bufferHolding(datagram);
    GstRTPBuffer rtp{};
    if (gst_rtp_buffer_map(buffer.get(), GST_MAP_READ, &rtp) == FALSE) {
        return std::nullopt;
    }
    std::optional<SoundPacket> packet = soundPacketIn(rtp);
    gst_rtp_buffer_unmap(&rtp);
    return packet;
}

std::string encodeTermsPacket(const TermsPacket& packet)
{
    const Terms& terms = packet.terms;
    const std::string fields = inNetworkOrder(
        terms.fingerprint, terms.seed, terms.loadTime, terms.start.value_or(0), terms.utcOffset,
        packet.shardIndex, static_cast<std::uint16_t>(packet.stance));

    const OwnedGstBuffer buffer = ownBuffer(gst_rtcp_buffer_new(2 * termsDataSize));
    GstRTCPBuffer rtcp{};
    GstRTCPPacket part{};
    gst_rtcp_buffer_map(buffer.get(), GST_MAP_READWRITE, &rtcp);
    gst_rtcp_buffer_add_packet(&rtcp, GST_RTCP_TYPE_APP, &part);
    gst_rtcp_packet_app_set_ssrc(&part, terms.performance);
    gst_rtcp_packet_app_set_name(&part, termsPacketName.data());
    gst_rtcp_packet_app_set_data_length(&part, termsDataSize / 4);
    std::ranges::copy(fields, gst_rtcp_packet_app_get_data(&part));
    gst_rtcp_buffer_unmap(&rtcp);
    return datagramIn(*buffer);
}

std::optional<TermsPacket> parseTermsPacket(std::string_view datagram)
{
    constexpr std::size_t headerSize = 12;
    if (datagram.size() != headerSize + termsDataSize) {
        return std::nullopt;
    }

    const OwnedGstBuffer buffer = bufferHolding(datagram);
    GstRTCPBuffer rtcp{};
    GstRTCPPacket part{};
    gst_rtcp_buffer_map(buffer.get(), GST_MAP_READ, &rtcp);
    const auto packet = gst_rtcp_buffer_get_first_packet(&rtcp, &part) != FALSE
                            ? termsPacketIn(part)
                            : std::nullopt;
    gst_rtcp_buffer_unmap(&rtcp);
    return packet;
}

} // namespace scenesound::core
