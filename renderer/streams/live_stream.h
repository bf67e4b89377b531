#pragma once

#include "renderer/streams/jitter_buffer.h"
#include "renderer/streams/stream_address.h"

#include <mutex>
#include <thread>

namespace scenesound::core {

class StreamDecoder;

/// A stream from the network, as a clip. A thread of its own keeps it connected, and writes it
/// through a JitterBuffer. It is received whether or not anything plays it.
class LiveStream {
public:
    /// Waits for the first connection, and throws an Error with the bare cause if that fails.
    /// `body` is an http answer that has been asked for already, or null. `depth` is in seconds.
    LiveStream(std::string name, const StreamAddress& address, std::shared_ptr<HttpBody> body,
               std::shared_ptr<MixClock> clock, std::optional<double> depth);
    LiveStream(const LiveStream&) = delete;
    LiveStream& operator=(const LiveStream&) = delete;
    ~LiveStream();

    [[nodiscard]] LiveClip& clip() { return clip_; }

    /// Warns of outages and of late sound. Scene thread.
    void reportTrouble(Diagnostics& diagnostics);

private:
    using WallClock = std::chrono::steady_clock;

    void keepReceiving();
    void receivePiece();
    void waitToReconnect();
    void tell(const std::string& trouble);

    std::string name_;
    bool hasServer_;
    std::stop_source stop_;
    std::unique_ptr<StreamDecoder> decoder_;
    LiveClip clip_;

    std::mutex mutex_;
    std::vector<std::string> troubles_;

    // The thread's own.
    double depth_;
    bool isConnected_ = true;
    int rate_ = 0;
    std::optional<JitterBuffer> buffer_;
    WallClock::time_point lastHeard_ = WallClock::now();

    std::jthread thread_; ///< The last, so that it ends first.
};

} // namespace scenesound::core
