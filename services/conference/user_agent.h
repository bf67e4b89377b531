#pragma once

#include "renderer/media/mix_clock.h"
#include "services/conference/call_news.h"
#include "services/conference/sip_address.h"

namespace scenesound::core {

struct SipAccount {
    SipAddress address;
    std::string login; ///< For digest authentication. Without one, the address's user.
    std::optional<std::string> password;
};

struct AgentSettings {
    static constexpr std::size_t callLimit = 16;

    /// A numeric address. 0.0.0.0 and :: stand for all that the machine has of their kind.
    Endpoint local{"127.0.0.1", 5060};

    std::optional<SipAccount> account;
    std::size_t mostCalls = callLimit;

    /// In seconds: a call from which nothing comes for so long is ended.
    double timeout = 10;
};

/// What the calls have to do with the sound.
struct AgentSound {
    int rate = 48000;
    std::shared_ptr<MixClock> clock;
    std::shared_ptr<Clip> returned; ///< What the callers hear. It may be null.
};

/// A SIP telephone that answers every call, on a thread of its own. For the scene thread.
class UserAgent {
public:
    /// Throws an Error if it cannot listen.
    UserAgent(const AgentSettings& settings, const AgentSound& sound);
    UserAgent(const UserAgent&) = delete;
    UserAgent& operator=(const UserAgent&) = delete;

    /// Hangs up on all, takes back its registration, and waits a moment for the answers.
    ~UserAgent();

    /// Where it can be called.
    [[nodiscard]] const std::string& uri() const { return uri_; }

    /// Throws an ArgumentError if the address is out of its reach.
    CallId call(const SipAddress& callee);

    void hangUp(CallId call);
    void setMuted(bool isMuted);

    /// All since the last time.
    std::vector<CallNews> takeNews();

private:
    class Worker;

    std::shared_ptr<Worker> worker_;
    std::string uri_;
};

} // namespace scenesound::core
