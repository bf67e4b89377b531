#pragma once

#include "services/conference/sip/libre.h"
#include "services/conference/user_agent.h"
#include "services/rate_limit.h"

namespace scenesound::core {

using NewsHandler = std::function<void(CallNews)>;

/// Answers digest challenges. libre may ask even after a call's owner has gone, so this must last
/// as long as the stack.
class SipCredentials {
public:
    explicit SipCredentials(std::optional<SipAccount> account) : account_(std::move(account)) {}

    /// Null unless that is the account's own server: any other could guess the password from the
    /// answer, at its leisure.
    [[nodiscard]] sip_auth_h* handlerFor(const SipAddress& address) const;

    /// The same for registering. libre would send a wrong password fifteen times in a row, which
    /// gets an account locked, so this one soon gives up.
    [[nodiscard]] sip_auth_h* registrationHandler() const;

private:
    int give(char** login, char** password, const char* realm);
    int giveSparingly(char** login, char** password, const char* realm);

    std::optional<SipAccount> account_;
    RateLimit registrationAnswers_{0.2, 3};
};

/// Keeps an account registered (RFC 3261 10), until it goes.
class Registration {
public:
    /// Throws an Error.
    Registration(sip& stack, const SipAccount& account, SipCredentials& credentials,
                 NewsHandler tell);
    Registration(const Registration&) = delete;
    Registration& operator=(const Registration&) = delete;
    ~Registration() = default;

private:
    void takeResponse(int status, const sip_msg* response);

    std::string uri_;
    bool hasPassword_;
    NewsHandler tell_;
    bool isRegistered_ = false;
    bool hasEverRegistered_ = false;
    libre::Owner<sipreg> registration_;
};

} // namespace scenesound::core
