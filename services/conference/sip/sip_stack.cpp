#include "services/conference/sip/sip_stack.h"

#include "services/conference/sip/call.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace scenesound::core {

namespace {

constexpr const char* sipStartFailure = "cannot start SIP";
constexpr std::uint32_t sipHashSize = 64;

/// Null where the system names no server.
libre::Owner<dnsc> makeNameResolver()
{
    std::array<sa, 8> servers{};
    std::uint32_t count = servers.size();
    std::array<char, 256> domain{};
    if (dns_srv_get(domain.data(), domain.size(), servers.data(), &count) != 0) {
        return nullptr;
    }
    return libre::make<dnsc>(sipStartFailure, dnsc_alloc, nullptr, servers.data(), count);
}

/// SIP must name the address that it speaks from, so it cannot listen at a wildcard.
struct InterfaceList {
    bool add(const char* /*name*/, const sa* address)
    {
        const auto isSame = [&](const sa& known) { return sa_cmp(&known, address, SA_ADDR); };
        if (sa_af(address) == family && !sa_is_linklocal(address) &&
            std::ranges::none_of(addresses, isSame)) {
            addresses.push_back(*address);
        }
        return false;
    }

    int family;
    std::vector<sa> addresses;
};

std::vector<sa> addressesMeantBy(const sa& address)
{
    if (!sa_is_any(&address)) {
        return {address};
    }
    InterfaceList interfaces{sa_af(&address), {}};
    if (sa usual{}; net_default_source_addr_get(interfaces.family, &usual) == 0) {
        interfaces.add("", &usual);
    }
    net_if_apply(libre::handler<&InterfaceList::add>, &interfaces);
    return interfaces.addresses;
}

} // namespace

SipStack::SipStack(const Endpoint& local, InvitationHandler invite)
    : invite_(std::move(invite)),
      resolver_(isLoopbackHost(local.host) ? nullptr : makeNameResolver()),
      stack_(libre::make<sip>(sipStartFailure, sip_alloc, resolver_.get(), sipHashSize, sipHashSize,
                              sipHashSize, "scenesound", libre::handler<&SipStack::noteClosed>,
                              this))
{
    listenAt(local);

    // They are asked in this order. libre would print what none of them takes.
    const auto addListener = [this](bool isForRequests, sip_msg_h* handler) {
        listeners_.push_back(libre::make<sip_lsnr>(sipStartFailure, sip_listen, stack_.get(),
                                                   isForRequests, handler, this));
    };
    addListener(true, libre::handler<&SipStack::screen>);
    sessions_ = libre::make<sipsess_sock>(sipStartFailure, sipsess_listen, stack_.get(),
                                          static_cast<int>(sipHashSize),
                                          libre::handler<&SipStack::takeInvitation>, this);
    addListener(true, libre::handler<&SipStack::answerOther>);
    addListener(false, [](const sip_msg*, void*) { return true; });
}

SipStack::~SipStack()
{
    // While it is closing, libre has our reference. It gives that back once all else has gone.
    close();
    if (!isClosed_) {
        sipsess_close_all(sessions_.get());
    }
    if (!isClosed_) {
        sip_close(stack_.get(), true);
    }
    if (!isClosed_) {
        std::ignore = stack_.release();
    }
}

void SipStack::close()
{
    if (!std::exchange(isClosing_, true)) {
        sip_close(stack_.get(), false);
    }
}

void SipStack::listenAt(const Endpoint& local)
{
    sa wanted{};
    if (sa_set_str(&wanted, local.host.c_str(), local.port) != 0) {
        throw ArgumentError("--bind takes a numeric address, and not " + inQuotes(local.host));
    }

    std::uint16_t port = local.port;
    for (sa address : addressesMeantBy(wanted)) {
        sa_set_port(&address, port);
        libre::check(sip_transp_add(stack_.get(), SIP_TRANSP_UDP, &address),
                     "cannot listen at " + libre::hostOf(address) + " on port " +
                         std::to_string(port));
        sip_transp_laddr(stack_.get(), &address_, SIP_TRANSP_UDP, &address);
        port = sa_port(&address_);
    }
    if (!sa_isset(&address_, SA_ALL)) {
        throw Error("this machine has no address of the kind of " + local.host);
    }
}

/// Returns whether it has dealt with the request.
bool SipStack::screen(const sip_msg* request)
{
    RateLimit& limit = pl_isset(&request->to.tag) ? requestsInCalls_ : newRequests_;
    if (!limit.admits(libre::now())) {
        return true;
    }
    if (libre::textOf(request->met) != "INVITE") {
        return false;
    }

    if (isClosing_) {
        sip_reply(stack_.get(), request, 503, "Service Unavailable");
        return true;
    }
    if (const sip_hdr* extension = sip_msg_hdr(request, SIP_HDR_REQUIRE)) {
        sip_replyf(stack_.get(), request, 420, "Bad Extension",
                   "Unsupported: %r\r\nContent-Length: 0\r\n\r\n", &extension->val);
        return true;
    }
    return false;
}

bool SipStack::answerOther(const sip_msg* request)
{
    const std::string_view method = libre::textOf(request->met);
    if (method == "CANCEL") {
        sip_reply(stack_.get(), request, 481, "Transaction Does Not Exist");
    } else {
        const bool isQuery = method == "OPTIONS";
        sip_replyf(stack_.get(), request, isQuery ? 200 : 405,
                   isQuery ? "OK" : "Method Not Allowed",
                   "%sAccept: application/sdp\r\nContent-Length: 0\r\n\r\n", sipAllowHeader);
    }
    return true;
}

} // namespace scenesound::core
