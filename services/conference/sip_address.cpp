#include "services/conference/sip_address.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <arpa/inet.h>

#include <algorithm>
#include <cctype>

namespace scenesound::core {

namespace {

enum class HostReach : std::uint8_t { Unusable, Loopback, Network };

HostReach reachOfHost(const std::string& host)
{
    if (in_addr four{}; inet_pton(AF_INET, host.c_str(), &four) == 1) {
        constexpr std::uint32_t firstMulticastNet = 224;
        const std::uint32_t net = ntohl(four.s_addr) >> 24;
        if (net == 0 || net >= firstMulticastNet) {
            return HostReach::Unusable;
        }
        return net == IN_LOOPBACKNET ? HostReach::Loopback : HostReach::Network;
    }

    in6_addr six{};
    if (inet_pton(AF_INET6, host.c_str(), &six) != 1 || IN6_IS_ADDR_UNSPECIFIED(&six) ||
        IN6_IS_ADDR_MULTICAST(&six) || IN6_IS_ADDR_V4MAPPED(&six)) {
        return HostReach::Unusable;
    }
    return IN6_IS_ADDR_LOOPBACK(&six) ? HostReach::Loopback : HostReach::Network;
}

bool isSpeltWith(std::string_view text, std::string_view marks)
{
    return std::ranges::all_of(text, [&](char letter) {
        return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
               marks.find(letter) != std::string_view::npos;
    });
}

} // namespace

SipAddress SipAddress::parse(std::string_view text, const std::optional<SipAddress>& home)
{
    // RFC 3261 25.1.
    constexpr std::string_view marksOfUser = "-_.!~*'()&=+$,;?/%";

    const std::string lower = lowerCase(text);
    if (lower.starts_with("sips:") ||
        (lower.find(";transport=") != std::string::npos && !lower.ends_with(";transport=udp"))) {
        throw ArgumentError("calls go by UDP alone, so " + inQuotes(text) + " cannot be reached");
    }

    const bool hasScheme = lower.starts_with("sip:");
    std::string_view rest = text.substr(0, lower.rfind(";transport=")).substr(hasScheme ? 4 : 0);
    SipAddress address;
    if (const std::size_t at = rest.find('@'); at != std::string_view::npos) {
        address.user = rest.substr(0, at);
        rest.remove_prefix(at + 1);
    } else if (home && !hasScheme && !rest.empty() && isSpeltWith(rest, "-_+*")) {
        return {std::string(rest), home->server};
    }

    if (address.user.find(':') != std::string::npos) {
        throw ArgumentError("a SIP address must not hold a password: use --password-file");
    }
    const std::optional<Endpoint> server = Endpoint::parse(rest, 0);
    const bool hasHost =
        rest.find_first_not_of("0123456789") != std::string_view::npos && !rest.starts_with(':');
    if (!server || !hasHost || !isSpeltWith(server->host, "-.:") ||
        !isSpeltWith(address.user, marksOfUser)) {
        throw ArgumentError(inQuotes(text) + " is no SIP address, such as sip:desk@host:5060");
    }

    address.server = *server;
    if (lowerCase(server->host) == "localhost") {
        address.server.host = "127.0.0.1";
    }
    return address;
}

std::string SipAddress::uri() const
{
    return "sip:" + (user.empty() ? "" : user + "@") + server.text();
}

std::string SipAddress::serverUri() const
{
    return SipAddress{"", server}.uri();
}

bool isLoopbackHost(const std::string& host)
{
    return reachOfHost(host) == HostReach::Loopback;
}

bool maySendMedia(const std::string& local, const std::string& remote)
{
    const auto isSix = [](const std::string& host) { return host.find(':') != std::string::npos; };
    return reachOfHost(remote) != HostReach::Unusable &&
           reachOfHost(remote) == reachOfHost(local) && isSix(local) == isSix(remote);
}

} // namespace scenesound::core
