#include "renderer/streams/live_stream.h"

#include "renderer/streams/stream_decoder.h"

#include <algorithm>
#include <condition_variable>
#include <utility>

namespace scenesound::core {

namespace {

/// A stream may change its rate, and is resampled for its drift in any case.
constexpr double liveStreamRate = 48000;

} // namespace

LiveStream::LiveStream(std::string name, const StreamAddress& address,
                       std::shared_ptr<HttpBody> body, std::shared_ptr<MixClock> clock,
                       std::optional<double> depth)
    : name_(std::move(name)), hasServer_(address.kind != StreamAddress::Kind::Rtp),
      decoder_(std::make_unique<StreamDecoder>(address, std::move(body), stop_.get_token())),
      clip_(liveStreamRate, decoder_->channels(), std::move(clock)),
      depth_(depth.value_or(decoder_->usualDepth())), thread_([this] { keepReceiving(); })
{
}

LiveStream::~LiveStream()
{
    stop_.request_stop();
}

void LiveStream::reportTrouble(Diagnostics& diagnostics)
{
    const std::scoped_lock lock(mutex_);
    for (const std::string& trouble : std::exchange(troubles_, {})) {
        diagnostics.warn({}, "the stream " + inQuotes(name_) + " " + trouble);
    }
}

void LiveStream::keepReceiving()
{
    while (!stop_.stop_requested()) {
        try {
            receivePiece();
        } catch (const std::exception& error) {
            // Only what has ended the last connection is news, and not each attempt in vain.
            if (std::exchange(isConnected_, false) && !stop_.stop_requested()) {
                tell(std::string("is silent until it is back: ") + error.what());
            }
            buffer_.reset();
            waitToReconnect();
        }
    }
}

void LiveStream::receivePiece()
{
    const StreamDecoder::Piece piece = decoder_->next();
    lastHeard_ = WallClock::now();
    isConnected_ = true;
    if (!clip_.clock().isSteady()) {
        return;
    }

    if (!buffer_ || piece.rate != rate_) {
        rate_ = piece.rate;
        buffer_.emplace(clip_, rate_, depth_);
    }
    const std::size_t formerSpells = buffer_->lateSpells();
    buffer_->receive(piece.interleaved, piece.mediaTime);
    depth_ = buffer_->depth();
    if (buffer_->lateSpells() > formerSpells) {
        tell("came too late, and the late part was dropped (--stream-buffer)");
    }
}

/// The longer an outage has lasted, the less often a server is asked. RTP only has to be listened
/// to.
void LiveStream::waitToReconnect()
{
    constexpr std::chrono::milliseconds shortest{50};
    const std::chrono::milliseconds longest{hasServer_ ? 5000 : 50};

    const WallClock::duration pause =
        std::clamp<WallClock::duration>((WallClock::now() - lastHeard_) / 8, shortest, longest);
    std::unique_lock lock(mutex_);
    std::condition_variable_any().wait_for(lock, stop_.get_token(), pause, [] { return false; });
}

void LiveStream::tell(const std::string& trouble)
{
    const std::scoped_lock lock(mutex_);
    if (std::ranges::find(troubles_, trouble) == troubles_.end()) {
        troubles_.push_back(trouble);
    }
}

} // namespace scenesound::core
