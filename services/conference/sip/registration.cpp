#include "services/conference/sip/registration.h"

#include "scenegraph/text.h"

#include <utility>

namespace scenesound::core {

sip_auth_h* SipCredentials::handlerFor(const SipAddress& address) const
{
    const bool isOwn = account_ && account_->password &&
                       lowerCase(address.serverUri()) == lowerCase(account_->address.serverUri());
    return isOwn ? libre::handler<&SipCredentials::give> : nullptr;
}

sip_auth_h* SipCredentials::registrationHandler() const
{
    return account_ && account_->password ? libre::handler<&SipCredentials::giveSparingly>
                                          : nullptr;
}

int SipCredentials::giveSparingly(char** login, char** password, const char* realm)
{
    return registrationAnswers_.admits(libre::now()) ? give(login, password, realm) : EAUTH;
}

int SipCredentials::give(char** login, char** password, const char* /*realm*/)
{
    const SipAccount& account = account_.value();
    const std::string& name = account.login.empty() ? account.address.user : account.login;
    const int status = str_dup(login, name.c_str());
    return status != 0 ? status : str_dup(password, account.password.value().c_str());
}

Registration::Registration(sip& stack, const SipAccount& account, SipCredentials& credentials,
                           NewsHandler tell)
    : uri_(account.address.uri()), hasPassword_(account.password), tell_(std::move(tell))
{
    constexpr std::uint32_t lifetime = 300;

    registration_ = libre::make<sipreg>(
        "cannot register as " + uri_, sipreg_register, &stack, account.address.serverUri().c_str(),
        uri_.c_str(), nullptr, uri_.c_str(), lifetime, account.address.user.c_str(), nullptr, 0U, 0,
        credentials.registrationHandler(), &credentials, false,
        libre::handler<&Registration::takeResponse>, this, nullptr, nullptr);
}

/// libre tries again by itself. But an account that is refused from the start is a mistake, which
/// time will not mend.
void Registration::takeResponse(int status, const sip_msg* response)
{
    const int code = response != nullptr ? response->scode : 0;
    const bool wasRegistered = std::exchange(isRegistered_, status == 0 && code / 100 == 2);
    if (isRegistered_) {
        hasEverRegistered_ = true;
        if (!wasRegistered) {
            tell_(AgentNotice{"registered as " + uri_});
        }
        return;
    }

    std::string text = "cannot register as " + uri_ + ": " +
                       (response != nullptr ? libre::statusOf(*response) : libre::describe(status));
    const bool isChallenge = code == 401 || code == 407;
    if (isChallenge && !hasPassword_) {
        text += "; give the password by --password-file or in SCENESOUND_SIP_PASSWORD";
    } else if (isChallenge || code == 403) {
        text += "; check the name and the password";
    }

    if (!hasEverRegistered_ && (isChallenge || code == 403 || code == 404)) {
        tell_(AgentFailure{text});
    } else {
        tell_(AgentNotice{text + "; trying again later"});
    }
}

} // namespace scenesound::core
