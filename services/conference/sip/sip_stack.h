#pragma once

#include "renderer/network/socket.h"
#include "services/conference/sip/libre.h"
#include "services/rate_limit.h"

namespace scenesound::core {

/// libre's SIP layer on UDP. It limits the rate of requests, passes on new invitations, and answers
/// all that belongs to no call.
class SipStack {
public:
    using InvitationHandler = std::function<void(const sip_msg&)>;

    /// Throws an Error.
    SipStack(const Endpoint& local, InvitationHandler invite);
    SipStack(const SipStack&) = delete;
    SipStack& operator=(const SipStack&) = delete;
    ~SipStack();

    [[nodiscard]] sip& get() const { return *stack_; }
    [[nodiscard]] sipsess_sock& sessions() const { return *sessions_; }

    /// One at which it listens: where there are several, that of the default route.
    [[nodiscard]] const sa& address() const { return address_; }

    /// Starts to wait for the answers to what has been sent. All calls must have gone.
    void close();
    [[nodiscard]] bool isClosed() const { return isClosed_; }

private:
    void listenAt(const Endpoint& local);
    bool screen(const sip_msg* request);
    bool answerOther(const sip_msg* request);
    void takeInvitation(const sip_msg* invitation) { invite_(*invitation); }
    void noteClosed() { isClosed_ = true; }

    InvitationHandler invite_;
    sa address_{};
    bool isClosing_ = false;
    bool isClosed_ = false;

    // Apart, so that a flood of new requests cannot keep a caller from hanging up.
    RateLimit newRequests_{100, 200};
    RateLimit requestsInCalls_{500, 500};

    libre::Owner<dnsc> resolver_;
    libre::Owner<sip> stack_;
    libre::Owner<sipsess_sock> sessions_;
    std::vector<libre::Owner<sip_lsnr>> listeners_;
};

} // namespace scenesound::core
