#pragma once

#include "services/conference/sip/libre.h"
#include "services/conference/voice_codec.h"

#include <map>

namespace scenesound::core {

/// What the two sides of a call have agreed on.
struct MediaTerms {
    std::map<int, const VoiceCodec*> received; ///< By payload type.
    const VoiceCodec* sent = nullptr;
    std::uint8_t sentType = 0;

    sa remote{};
    sa remoteControl{}; ///< For RTCP.
    bool isSoundWanted = false;

    /// Whether the sound is to go one way only, or neither.
    bool isOnHold = false;
};

/// A call's offers and answers in SDP (RFC 3264). Every failure is an Error with the bare cause.
class Negotiation {
public:
    /// With the address at which RTP is received.
    explicit Negotiation(const sa& local);

    /// It names all codecs.
    libre::Owner<mbuf> makeOffer();

    MediaTerms takeOffer(const sip_msg& message) { return take(message, true); }
    MediaTerms takeAnswer(const sip_msg& message) { return take(message, false); }

    /// To the offer that was taken last.
    libre::Owner<mbuf> makeAnswer();

private:
    MediaTerms take(const sip_msg& message, bool isOffer);

    libre::Owner<sdp_session> session_;
    sdp_media* audio_ = nullptr; ///< The session owns it.
};

/// Whether a message has a body, and so should have SDP.
bool hasBody(const sip_msg& message);

} // namespace scenesound::core
