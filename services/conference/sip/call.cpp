#include "services/conference/sip/call.h"

#include <algorithm>

namespace scenesound::core {

namespace {

/// In seconds.
constexpr double longestRinging = 60;
constexpr double qualityReportInterval = 0.25;

/// RFC 3261 20.26.
int priorityOfInvitation(const sip_msg& invitation)
{
    if (sip_msg_hdr_has_value(&invitation, SIP_HDR_PRIORITY, "emergency")) {
        return 2;
    }
    return sip_msg_hdr_has_value(&invitation, SIP_HDR_PRIORITY, "urgent") ? 1 : 0;
}

} // namespace

Call::Call(CallId id, const CallContext& context, const sa& local)
    : context_(context), media_(local), negotiation_(media_.address())
{
    identity_.call = id;
}

Call::~Call()
{
    mem_deref(probe_);
}

void Call::answer(const sip_msg& invitation)
{
    identity_.user = libre::textOf(invitation.from.uri.user);
    identity_.host = libre::textOf(invitation.from.uri.host);
    identity_.priority = priorityOfInvitation(invitation);

    const libre::Owner<mbuf> description = respondTo(invitation);
    session_ = libre::make<sipsess>(
        "it cannot be answered", sipsess_accept, context_.sessions, &invitation, std::uint16_t{200},
        "OK", context_.user.c_str(), "application/sdp", description.get(), nullptr, nullptr, false,
        libre::handler<&Call::takeOffer>, libre::handler<&Call::takeAnswer>,
        libre::handler<&Call::establish>, nullptr, nullptr, libre::handler<&Call::close>, this,
        "%s", sipAllowHeader);
}

void Call::dial(const SipAddress& callee, const std::string& ownUri, SipCredentials& credentials)
{
    identity_.user = callee.user;
    identity_.host = callee.server.host;
    isRinging_ = true;

    const libre::Owner<mbuf> offer = negotiation_.makeOffer();
    session_ = libre::make<sipsess>(
        "it cannot be reached", sipsess_connect, context_.sessions, callee.uri().c_str(), nullptr,
        ownUri.c_str(), context_.user.c_str(), nullptr, 0U, "application/sdp", offer.get(),
        credentials.handlerFor(callee), &credentials, false, libre::handler<&Call::takeOffer>,
        libre::handler<&Call::takeAnswer>, libre::handler<&Call::takeProgress>,
        libre::handler<&Call::establish>, nullptr, nullptr, libre::handler<&Call::close>, this,
        "%s", sipAllowHeader);
}

void Call::attend(double now)
{
    watch(now);
    if (!receiver_) {
        return;
    }

    receiver_->feed(now);
    if (now >= nextReport_ || ending_) {
        nextReport_ = now + qualityReportInterval;
        const VoiceCodec* codec = receiver_->codec();
        context_.tell(
            CallQuality{identity_.call, (codec != nullptr ? codec : media_.terms().sent)->name,
                        receiver_->delay(), receiver_->counts(), media_.terms().isOnHold});
    }
}

/// A call on hold need send nothing, so it is asked whether it is still there.
void Call::watch(double now)
{
    const double quiet = now - std::max(lastSignal_, media_.lastHeard());
    if (isRinging_) {
        if (now - lastSignal_ > longestRinging) {
            end("there is no answer");
        }
    } else if (quiet > context_.timeout) {
        end("nothing has come for " + toText(context_.timeout) + " s");
    } else if (quiet > context_.timeout / 2 && media_.terms().isOnHold && probe_ == nullptr &&
               isEstablished_ && !ending_) {
        sip_drequestf(&probe_, context_.stack, true, "OPTIONS", sipsess_dialog(session_.get()), 0,
                      nullptr, nullptr, libre::handler<&Call::takeProbeResponse>, this,
                      "Content-Length: 0\r\n\r\n");
    }
}

/// Any answer will do but the two of RFC 3261 12.2.1.2.
void Call::takeProbeResponse(int status, const sip_msg* response)
{
    if (status != 0 || response->scode == 408 || response->scode == 481) {
        end("it has gone while on hold");
    } else if (response->scode >= 200) {
        lastSignal_ = libre::now();
    }
}

libre::Owner<mbuf> Call::respondTo(const sip_msg& message)
{
    if (!hasBody(message)) {
        return negotiation_.makeOffer();
    }
    agreeOn(negotiation_.takeOffer(message));
    return negotiation_.makeAnswer();
}

void Call::agreeOn(MediaTerms terms)
{
    const bool wasBarred = media_.isBarred();
    media_.agreeOn(std::move(terms));
    lastSignal_ = libre::now();

    if (media_.isBarred() && !wasBarred) {
        context_.tell(AgentNotice{inQuotes(identity_.user) + " will hear nothing: it wants its " +
                                  "sound at " + inQuotes(libre::hostOf(media_.terms().remote)) +
                                  ", which is out of reach from " +
                                  libre::hostOf(media_.address())});
    }
}

void Call::join()
{
    if (receiver_ || ending_ || media_.terms().sent == nullptr) {
        return;
    }
    media_.deliverTo(receiver_.emplace(context_.sound.rate, context_.sound.clock));

    CallJoined joined = identity_;
    joined.codec = media_.terms().sent->name;
    joined.clip = receiver_->clip();
    context_.tell(std::move(joined));
}

void Call::end(const std::string& cause)
{
    if (!ending_) {
        ending_ = cause;
    }
}

/// If a new offer is refused, the call goes on as it was.
int Call::takeOffer(mbuf** answer, const sip_msg* message)
{
    try {
        *answer = respondTo(*message).release();
        return 0;
    } catch (const Error&) {
        return ENOTSUP;
    }
}

int Call::takeAnswer(const sip_msg* message)
{
    try {
        // An answer that has come with early media need not be repeated.
        if (hasBody(*message) || media_.terms().sent == nullptr) {
            agreeOn(negotiation_.takeAnswer(*message));
        }
        return 0;
    } catch (const Error& error) {
        end(error.what());
        return ENOTSUP;
    }
}

/// A ringing tone or an announcement is heard at the place that the callee will have.
void Call::takeProgress(const sip_msg* response)
{
    if (hasBody(*response) && takeAnswer(response) == 0) {
        join();
    }
}

void Call::establish(const sip_msg* /*message*/)
{
    isRinging_ = false;
    isEstablished_ = media_.terms().sent != nullptr;
    lastSignal_ = libre::now();
    join();
}

void Call::close(int status, const sip_msg* response)
{
    if (response != nullptr && response->scode >= 300) {
        end(libre::statusOf(*response));
    } else if (status == ECONNRESET) {
        end("hung up");
    } else {
        end(status == ETIMEDOUT ? "there is no answer" : libre::describe(status));
    }
}

} // namespace scenesound::core
