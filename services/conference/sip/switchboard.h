#pragma once

#include "services/conference/sip/call.h"
#include "services/conference/sip/sip_stack.h"

namespace scenesound::core {

/// Gives each call its number, on whichever thread it begins.
CallId newCallId();

/// All the calls of an agent, and its registration. For the agent's thread.
class Switchboard {
public:
    /// The return path must outlive it. Throws an Error.
    Switchboard(const AgentSettings& settings, const AgentSound& sound, ReturnPath& returnPath,
                const NewsHandler& tell);

    [[nodiscard]] std::string uri() const;
    [[nodiscard]] bool hasCalls() const { return !calls_.empty(); }

    void dial(CallId id, const SipAddress& callee);
    void hangUp(CallId id);

    /// For every few milliseconds.
    void attend();

    /// Hangs up on all and takes back the registration. It is closed when they have answered.
    void close();
    [[nodiscard]] bool isClosed() const { return stack_.isClosed(); }

private:
    void answer(const sip_msg& invitation);
    void refuse(const sip_msg& invitation, std::uint16_t code, const char* reason,
                const std::string& cause);
    void sendPackets(double now);

    AgentSettings settings_;
    ReturnPath& returnPath_;
    SipCredentials credentials_;
    SipStack stack_;
    CallContext context_;
    std::optional<Registration> registration_;
    std::map<CallId, Call> calls_;
    std::optional<double> nextPacket_; ///< None while there is nobody to send to.
};

} // namespace scenesound::core
