#include "services/conference/sip/call_media.h"

#include "services/conference/sip_address.h"

#include <utility>

namespace scenesound::core {

namespace {

constexpr std::uint16_t firstMediaPort = 16384;
constexpr std::uint16_t lastMediaPort = 32767;

constexpr std::size_t largestVoicePayload = 2048;

} // namespace

CallMedia::CallMedia(const sa& local)
    : socket_(libre::make<struct rtp_sock>("there is no port for its sound", rtp_listen,
                                           IPPROTO_UDP, &local, firstMediaPort, lastMediaPort, true,
                                           libre::handler<&CallMedia::receive>,
                                           libre::handler<&CallMedia::receiveControl>, this))
{
}

void CallMedia::agreeOn(MediaTerms terms)
{
    terms_ = std::move(terms);
    const std::string local = libre::hostOf(address());
    maySend_ = maySendMedia(local, libre::hostOf(terms_.remote));

    const auto clockRate = static_cast<std::uint32_t>(terms_.sent->clockRate);
    const bool mayReport = maySend_ && sa_cmp(&terms_.remote, &terms_.remoteControl, SA_ADDR);
    rtcp_set_srate(socket_.get(), clockRate, clockRate);
    rtcp_start(socket_.get(), ("scenesound@" + local).c_str(),
               mayReport ? &terms_.remoteControl : nullptr);
}

void CallMedia::send(ReturnPath& returnPath)
{
    timestamp_ += static_cast<std::uint32_t>(terms_.sent->clockRate / voicePacketsPerSecond);
    const bool wasSending = std::exchange(isSending_, terms_.isSoundWanted && maySend_);
    if (!isSending_) {
        return;
    }

    const std::span<const std::uint8_t> payload = returnPath.payloadFor(*terms_.sent);
    const libre::Owner<mbuf> packet(mbuf_alloc(RTP_HEADER_SIZE + payload.size()));
    mbuf_fill(packet.get(), 0, RTP_HEADER_SIZE);
    mbuf_write_mem(packet.get(), payload.data(), payload.size());
    mbuf_set_pos(packet.get(), RTP_HEADER_SIZE);
    rtp_send(socket_.get(), &terms_.remote, false, !wasSending, terms_.sentType, timestamp_,
             packet.get());
}

void CallMedia::receive(const sa* from, const rtp_header* header, mbuf* rest)
{
    // Key presses and comfort noise are not played, but they show that the caller is there.
    const auto codec = terms_.received.find(header->pt);
    const bool isSound = codec != terms_.received.end();
    if (!(isSound ? admits(*from) : sa_cmp(from, &sender_, SA_ALL))) {
        return;
    }
    lastPacket_ = libre::now();
    lastHeard_ = lastPacket_;

    const std::span<const std::uint8_t> bytes(mbuf_buf(rest), mbuf_get_left(rest));
    const std::size_t padding = header->pad && !bytes.empty() ? bytes.back() : 0;
    if (isSound && receiver_ != nullptr && padding < bytes.size() &&
        bytes.size() <= largestVoicePayload && packetLimit_.admits(lastPacket_)) {
        receiver_->receive({codec->second,
                            header->ssrc,
                            header->seq,
                            header->ts,
                            {bytes.begin(), bytes.end() - static_cast<long>(padding)}});
    }
}

void CallMedia::receiveControl(const sa* from, rtcp_msg* /*message*/)
{
    if (sa_cmp(from, &terms_.remote, SA_ADDR) || sa_cmp(from, &sender_, SA_ADDR)) {
        lastHeard_ = libre::now();
    }
}

/// Sound need not come from the address in the SDP, as behind a NAT. But one sender at a time is
/// heard, and only that address can cut in on another.
bool CallMedia::admits(const sa& from)
{
    constexpr double pauseForNewSender = 0.5;

    if (sa_cmp(&from, &terms_.remote, SA_ALL) || libre::now() - lastPacket_ > pauseForNewSender) {
        sender_ = from;
    }
    return sa_cmp(&from, &sender_, SA_ALL);
}

} // namespace scenesound::core
