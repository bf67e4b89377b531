#pragma once

#include "services/conference/call_receiver.h"
#include "services/conference/return_path.h"
#include "services/conference/sip/negotiation.h"
#include "services/rate_limit.h"

namespace scenesound::core {

/// A call's RTP and RTCP, both ways.
class CallMedia {
public:
    /// Listens on a free pair of ports at that address. Throws an Error.
    explicit CallMedia(const sa& local);
    CallMedia(const CallMedia&) = delete;
    CallMedia& operator=(const CallMedia&) = delete;
    ~CallMedia() = default;

    [[nodiscard]] const sa& address() const { return *rtp_local(socket_.get()); }
    [[nodiscard]] const MediaTerms& terms() const { return terms_; }

    void agreeOn(MediaTerms terms);

    /// Whether the other side wants sound at an address to which none may be sent.
    [[nodiscard]] bool isBarred() const { return terms_.isSoundWanted && !maySend_; }

    /// Until this, packets are dropped. The receiver must outlive the media.
    void deliverTo(CallReceiver& receiver) { receiver_ = &receiver; }

    /// Sends the present packet, if it is wanted.
    void send(ReturnPath& returnPath);

    /// When the other side last sent anything, by `libre::now`.
    [[nodiscard]] double lastHeard() const { return lastHeard_; }

private:
    void receive(const sa* from, const rtp_header* header, mbuf* rest);
    void receiveControl(const sa* from, rtcp_msg* message);
    [[nodiscard]] bool admits(const sa& from);

    libre::Owner<struct rtp_sock> socket_;
    MediaTerms terms_;
    bool maySend_ = false;

    CallReceiver* receiver_ = nullptr;
    sa sender_{};
    double lastPacket_ = 0;
    double lastHeard_ = 0;
    RateLimit packetLimit_{1000, 500};

    std::uint32_t timestamp_ = rand_u32();
    bool isSending_ = false;
};

} // namespace scenesound::core
