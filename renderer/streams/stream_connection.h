#pragma once

#include "renderer/media/ffmpeg.h"
#include "renderer/streams/stream_address.h"
#include "scenegraph/http.h"

#include <chrono>
#include <stop_token>

namespace scenesound::core {

/// One connection to a live stream, and its packets. FFmpeg gets only the protocols that its kind
/// needs, and no format that names other files. For one thread at a time.
class StreamConnection {
public:
    /// `body` is an http answer that has been asked for already, or null. A stop ends every wait.
    /// Throws an Error with the bare cause, as does `read`.
    StreamConnection(const StreamAddress& address, std::shared_ptr<HttpBody> body,
                     std::stop_token stop);
    StreamConnection(const StreamConnection&) = delete;
    StreamConnection& operator=(const StreamConnection&) = delete;
    ~StreamConnection() = default;

    /// The first audio track. It is null until that has shown itself.
    [[nodiscard]] const AVStream* track() const;

    /// Whether the stream is sent in pages of up to a second.
    [[nodiscard]] bool isOgg() const;

    /// Waits for the track's next packet.
    void read(AVPacket& packet);

private:
    using WallClock = std::chrono::steady_clock;

    void open(const StreamAddress& address);
    void renewPatience();
    [[nodiscard]] bool givesUp() const;
    [[nodiscard]] Error failureFor(int status, std::string_view otherwise) const;
    int readBytes(std::span<char> buffer) noexcept;

    std::stop_token stop_;
    std::chrono::duration<double> patience_;
    WallClock::time_point waitingSince_;

    std::shared_ptr<HttpBody> body_;
    std::string description_; ///< What FFmpeg has not yet read of it.
    std::optional<std::string> bodyFailure_;
    ffmpeg::Owner<AVIOContext> bytes_;
    ffmpeg::Owner<AVFormatContext> format_;
};

} // namespace scenesound::core
