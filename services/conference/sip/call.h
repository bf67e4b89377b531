#pragma once

#include "services/conference/sip/call_media.h"
#include "services/conference/sip/registration.h"

namespace scenesound::core {

/// What all the calls of an agent share.
struct CallContext {
    sip* stack = nullptr;
    sipsess_sock* sessions = nullptr;
    std::string user; ///< The agent's own.
    double timeout = 0;
    AgentSound sound;
    NewsHandler tell;
};

/// The requests that the agent understands, as a header.
inline constexpr const char* sipAllowHeader = "Allow: INVITE, ACK, BYE, CANCEL, OPTIONS\r\n";

/// One call, from its INVITE on. To destroy it is to hang up.
class Call {
public:
    /// One of `answer` and `dial` must follow. All three throw an Error with the bare cause.
    Call(CallId id, const CallContext& context, const sa& local);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

    void answer(const sip_msg& invitation);
    void dial(const SipAddress& callee, const std::string& ownUri, SipCredentials& credentials);

    /// Keeps its sound flowing, and watches whether the other side is still there. For every few
    /// milliseconds.
    void attend(double now);

    [[nodiscard]] bool isEstablished() const { return isEstablished_; }
    void send(ReturnPath& returnPath) { media_.send(returnPath); }

    /// Why it is over, once it is.
    [[nodiscard]] const std::optional<std::string>& ending() const { return ending_; }

private:
    /// Takes an offer and answers it, or makes one if the message has none.
    libre::Owner<mbuf> respondTo(const sip_msg& message);
    void agreeOn(MediaTerms terms);
    void join();
    void watch(double now);
    void end(const std::string& cause);

    // For libre.
    int takeOffer(mbuf** answer, const sip_msg* message);
    int takeAnswer(const sip_msg* message);
    void takeProgress(const sip_msg* response);
    void establish(const sip_msg* message);
    void close(int status, const sip_msg* response);
    void takeProbeResponse(int status, const sip_msg* response);

    const CallContext& context_;
    CallJoined identity_;
    std::optional<CallReceiver> receiver_;
    CallMedia media_;
    Negotiation negotiation_;
    libre::Owner<sipsess> session_;

    /// An OPTIONS request that is on its way. libre sets this to null when it is through.
    struct sip_request* probe_ = nullptr;

    bool isRinging_ = false;
    bool isEstablished_ = false;
    double lastSignal_ = libre::now(); ///< When SIP last showed the other side to be there.
    double nextReport_ = 0;
    std::optional<std::string> ending_;
};

} // namespace scenesound::core
