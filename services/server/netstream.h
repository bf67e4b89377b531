#pragma once

#include "renderer/network/socket.h"
#include "renderer/streams/jitter_buffer.h"
#include "services/server/remote_arguments.h"
#include "services/server/source_pool.h"

namespace scenesound::core {

/// The samples in a netstream's packet. It holds chunks of a type, a count of bytes and the data,
/// all with the highest byte first. Type 1 is 16-bit mono. A chunk that is cut short ends it.
std::vector<float> samplesOfNetstreamPacket(std::string_view packet);

/// Bergen's live sound: a host that is asked for it sends it over UDP. For the scene thread.
class Netstream {
public:
    /// Throws an Error if there are too many.
    Netstream(SourcePool& pool, std::uint64_t owner);
    Netstream(const Netstream&) = delete;
    Netstream& operator=(const Netstream&) = delete;
    ~Netstream() { --pool_.netstreamCount; }

    [[nodiscard]] std::shared_ptr<Clip> clip() const { return clip_; }

    // These two throw an Error.

    /// The arguments are a host, a port, and for how many seconds to ask.
    void setSource(RemoteArguments arguments, RemoteComplaint complain);

    /// The argument is the depth of the jitter buffer, in seconds.
    void setBuffer(RemoteArguments arguments);

    /// Takes in what has come.
    void update();

private:
    void ask();

    SourcePool& pool_;
    std::uint64_t owner_;
    std::shared_ptr<LiveClip> clip_;
    std::optional<JitterBuffer> buffer_;
    std::optional<double> newDepth_ = 0.1;

    Errands::Ticket lookingUp_;
    std::shared_ptr<const Socket> socket_;
    RemoteComplaint complain_;

    std::string request_;
    int asksLeft_ = 0; ///< Until a packet comes, as the request may be lost.
    double nextAskAt_ = 0;
};

} // namespace scenesound::core
