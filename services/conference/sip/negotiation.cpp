#include "services/conference/sip/negotiation.h"

#include "scenegraph/text.h"

namespace scenesound::core {

namespace {

constexpr const char* describingFailure = "cannot describe the call";

std::vector<sdp_format*> formatsOf(const sdp_media& media, bool areLocal)
{
    std::vector<sdp_format*> formats;
    for (const le* link = list_head(sdp_media_format_lst(&media, areLocal)); link != nullptr;
         link = link->next) {
        formats.push_back(static_cast<sdp_format*>(link->data));
    }
    return formats;
}

/// Null unless both sides have it. A fixed payload type need not be named.
const VoiceCodec* sharedCodecOf(const sdp_format& format)
{
    constexpr int lastPayloadType = 127;
    if (!format.sup || format.pt < 0 || format.pt > lastPayloadType) {
        return nullptr;
    }
    for (const VoiceCodec& codec : voiceCodecs()) {
        if (format.name != nullptr ? str_casecmp(format.name, codec.name) == 0
                                   : format.pt == codec.payloadType) {
            return &codec;
        }
    }
    return nullptr;
}

/// A datagram may go on beyond its Content-Length, and libre needs the last line to be ended.
libre::Owner<mbuf> bodyOf(const sip_msg& message)
{
    std::size_t length = mbuf_get_left(message.mb);
    if (pl_isset(&message.clen)) {
        length = std::min<std::size_t>(length, pl_u32(&message.clen));
    }
    libre::Owner<mbuf> body(mbuf_alloc(length + 2));
    mbuf_write_mem(body.get(), mbuf_buf(message.mb), length);
    mbuf_write_str(body.get(), "\r\n");
    mbuf_set_pos(body.get(), 0);
    return body;
}

} // namespace

Negotiation::Negotiation(const sa& local)
    : session_(libre::make<sdp_session>(describingFailure, sdp_session_alloc, &local))
{
    libre::check(sdp_media_add(&audio_, session_.get(), "audio", sa_port(&local), "RTP/AVP"),
                 describingFailure);
    sdp_media_set_alt_protos(audio_, 2, "RTP/AVP", "RTP/AVPF");
    sdp_media_set_lattr(audio_, true, "ptime", "%d", 1000 / voicePacketsPerSecond);

    for (const VoiceCodec& codec : voiceCodecs()) {
        libre::check(sdp_format_add(nullptr, audio_, false,
                                    std::to_string(codec.payloadType).c_str(), codec.name,
                                    static_cast<std::uint32_t>(codec.clockRate),
                                    static_cast<std::uint8_t>(codec.statedChannels), nullptr,
                                    nullptr, nullptr, false, nullptr),
                     describingFailure);
    }
}

libre::Owner<mbuf> Negotiation::makeOffer()
{
    for (sdp_format* format : formatsOf(*audio_, true)) {
        format->sup = true;
    }
    return libre::make<mbuf>(describingFailure, sdp_encode, session_.get(), true);
}

libre::Owner<mbuf> Negotiation::makeAnswer()
{
    return libre::make<mbuf>(describingFailure, sdp_encode, session_.get(), false);
}

MediaTerms Negotiation::take(const sip_msg& message, bool isOffer)
{
    if (!msg_ctype_cmp(&message.ctyp, "application", "sdp") ||
        sdp_decode(session_.get(), bodyOf(message).get(), isOffer) != 0) {
        throw Error("it has no SDP that can be understood");
    }
    if (sdp_media_rport(audio_) == 0) {
        throw Error("it has no sound in plain RTP");
    }

    // The other side's first choice is sent. It may send in our numbers, or in its own.
    MediaTerms terms;
    for (const bool areLocal : {false, true}) {
        for (const sdp_format* format : formatsOf(*audio_, areLocal)) {
            const VoiceCodec* codec = sharedCodecOf(*format);
            if (codec == nullptr) {
                continue;
            }
            terms.received[format->pt] = codec;
            if (terms.sent == nullptr && !areLocal) {
                terms.sent = codec;
                terms.sentType = static_cast<std::uint8_t>(format->pt);
            }
        }
    }
    if (terms.sent == nullptr) {
        std::string names;
        for (const VoiceCodec& codec : voiceCodecs()) {
            appendToList(names, codec.name);
        }
        throw Error("it has none of the codecs " + names);
    }

    // The address 0.0.0.0 is the old way to hold a call (RFC 3264 8.4).
    terms.remote = *sdp_media_raddr(audio_);
    sdp_media_raddr_rtcp(audio_, &terms.remoteControl);
    const sdp_dir direction = sdp_media_dir(audio_);
    terms.isSoundWanted = (direction & SDP_SENDONLY) != 0 && sa_isset(&terms.remote, SA_ALL);
    terms.isOnHold = direction != SDP_SENDRECV || !terms.isSoundWanted;
    return terms;
}

bool hasBody(const sip_msg& message)
{
    return mbuf_get_left(message.mb) > 0 && (!pl_isset(&message.clen) || pl_u32(&message.clen) > 0);
}

} // namespace scenesound::core
