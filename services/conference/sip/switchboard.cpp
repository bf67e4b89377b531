#include "services/conference/sip/switchboard.h"

#include <algorithm>
#include <atomic>

namespace scenesound::core {

CallId newCallId()
{
    static std::atomic<CallId> last = 0;
    return ++last;
}

Switchboard::Switchboard(const AgentSettings& settings, const AgentSound& sound,
                         ReturnPath& returnPath, const NewsHandler& tell)
    : settings_(settings), returnPath_(returnPath), credentials_(settings.account),
      stack_(settings.local, [this](const sip_msg& invitation) { answer(invitation); }),
      context_{.stack = &stack_.get(),
               .sessions = &stack_.sessions(),
               .user = settings.account ? settings.account->address.user : "conference",
               .timeout = settings.timeout,
               .sound = sound,
               .tell = tell}
{
    if (settings.account) {
        registration_.emplace(stack_.get(), *settings.account, credentials_, tell);
    }
}

std::string Switchboard::uri() const
{
    const sa& address = stack_.address();
    return SipAddress{context_.user, {libre::hostOf(address), sa_port(&address)}}.uri();
}

void Switchboard::dial(CallId id, const SipAddress& callee)
{
    try {
        if (calls_.size() >= settings_.mostCalls) {
            throw Error("all lines are busy (--max-calls)");
        }
        Call& call = calls_.try_emplace(id, id, context_, stack_.address()).first->second;
        call.dial(callee, settings_.account ? settings_.account->address.uri() : uri(),
                  credentials_);
    } catch (const Error& error) {
        calls_.erase(id);
        context_.tell(CallEnded{id, error.what()});
    }
}

void Switchboard::answer(const sip_msg& invitation)
{
    if (calls_.size() >= settings_.mostCalls) {
        refuse(invitation, 486, "Busy Here", "all lines are busy (--max-calls)");
        return;
    }

    const CallId id = newCallId();
    try {
        calls_.try_emplace(id, id, context_, invitation.dst).first->second.answer(invitation);
    } catch (const Error& error) {
        calls_.erase(id);
        refuse(invitation, 488, "Not Acceptable Here", error.what());
    }
}

/// Without a transaction, so that a flood of them takes no memory.
void Switchboard::refuse(const sip_msg& invitation, std::uint16_t code, const char* reason,
                         const std::string& cause)
{
    sip_reply(&stack_.get(), &invitation, code, reason);
    context_.tell(AgentNotice{"refused a call from " +
                              inQuotes(libre::textOf(invitation.from.auri)) + ": " + cause});
}

void Switchboard::hangUp(CallId id)
{
    if (calls_.erase(id) != 0) {
        context_.tell(CallEnded{id, "you hung up"});
    }
}

void Switchboard::attend()
{
    const double now = libre::now();
    for (auto entry = calls_.begin(); entry != calls_.end();) {
        Call& call = entry->second;
        call.attend(now);
        if (const std::optional<std::string>& cause = call.ending()) {
            context_.tell(CallEnded{entry->first, *cause});
            entry = calls_.erase(entry);
        } else {
            ++entry;
        }
    }
    sendPackets(now);
}

void Switchboard::sendPackets(double now)
{
    // In seconds. After a longer stall, a burst of packets would be of no use.
    constexpr double mostArrears = 0.2;

    const auto isListening = [](const auto& entry) { return entry.second.isEstablished(); };
    if (std::ranges::none_of(calls_, isListening)) {
        nextPacket_.reset();
        returnPath_.rewind();
        return;
    }

    double next = std::max(nextPacket_.value_or(now), now - mostArrears);
    while (next <= now) {
        returnPath_.advance();
        for (auto& entry : calls_) {
            if (isListening(entry)) {
                entry.second.send(returnPath_);
            }
        }
        next += 1.0 / voicePacketsPerSecond;
    }
    nextPacket_ = next;
}

void Switchboard::close()
{
    calls_.clear();
    registration_.reset();
    stack_.close();
}

} // namespace scenesound::core
