#include "services/server/server_replies.h"

#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

/// Of IPv4 and UDP.
constexpr std::size_t datagramHeaderBytes = 28;

} // namespace

Requester::Requester(ServerProtocol ownProtocol, const PeerAddress& ownAddress,
                     std::size_t bytesSent)
    : protocol(ownProtocol), address(ownAddress), credit(2 * (bytesSent + datagramHeaderBytes))
{
}

Requester Requester::withoutCredit() const
{
    Requester later = *this;
    later.credit = 0;
    return later;
}

ServerReplies::ServerReplies(Send send, Tell tell, const double& clock)
    : send_(std::move(send)), tell_(std::move(tell)), clock_(clock)
{
}

void ServerReplies::send(Requester& requester, std::string_view bytes, std::uint16_t port)
{
    const std::size_t size = bytes.size() + datagramHeaderBytes;
    const std::size_t covered = std::min(size, requester.credit);
    if (covered == size || allowance_.admits(clock_, static_cast<double>(size - covered))) {
        requester.credit -= covered;
        send_(requester.protocol,
              {requester.address.host, port != 0 ? port : requester.address.port}, bytes);
    }
}

void ServerReplies::tell(const std::string& text)
{
    constexpr double secondsBeforeRepeat = 10;
    if ((text != lastTold_ || clock_ > lastToldAt_ + secondsBeforeRepeat) &&
        lines_.admits(clock_)) {
        lastTold_ = text;
        lastToldAt_ = clock_;
        tell_(printable(text));
    }
}

} // namespace scenesound::core
