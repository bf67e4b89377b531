#include "services/conference/user_agent.h"

#include "scenegraph/diagnostics.h"

namespace scenesound::core {

UserAgent::UserAgent(const AgentSettings& /*settings*/, const AgentSound& /*sound*/)
{
    throw Error("this build does not speak SIP (SCENESOUND_WITH_SIP)");
}

UserAgent::~UserAgent() = default;

// NOLINTBEGIN(readability-convert-member-functions-to-static): no agent is ever made

CallId UserAgent::call(const SipAddress& /*callee*/)
{
    return 0;
}

void UserAgent::hangUp(CallId /*call*/) {}

void UserAgent::setMuted(bool /*isMuted*/) {}

std::vector<CallNews> UserAgent::takeNews()
{
    return {};
}

// NOLINTEND(readability-convert-member-functions-to-static)

} // namespace scenesound::core
