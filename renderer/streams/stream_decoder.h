#pragma once

#include "renderer/streams/stream_connection.h"
#include "strategies/channel_layout.h"

namespace scenesound::core {

/// Decodes a live stream, from one connection after another. Its channels stay those of its start.
/// For one thread at a time. Every failure is an Error with the bare cause.
class StreamDecoder {
public:
    /// Some sound, which lasts until the next call.
    struct Piece {
        std::span<const float> interleaved;
        int rate = 0;
        std::optional<double> mediaTime; ///< In seconds, where packets can be lost.
    };

    /// Makes the first connection, and learns the channels. RTP need not be flowing yet.
    StreamDecoder(StreamAddress address, std::shared_ptr<HttpBody> body, std::stop_token stop);

    [[nodiscard]] ChannelLayout channels() const;

    /// In seconds: how deep a jitter buffer such a stream usually needs.
    [[nodiscard]] double usualDepth() const { return usualDepth_; }

    /// Waits for the next piece. After a failure it connects anew.
    Piece next();

private:
    void decodeFrame();
    void convertFrame();

    StreamAddress address_;
    std::stop_token stop_;
    double usualDepth_ = 0;

    std::optional<StreamConnection> connection_;
    ffmpeg::Owner<AVCodecContext> codec_;
    ffmpeg::Owner<SwrContext> converter_ = ffmpeg::own(swr_alloc());
    ffmpeg::Owner<AVPacket> packet_ = ffmpeg::own(av_packet_alloc());
    ffmpeg::Owner<AVFrame> decoded_ = ffmpeg::own(av_frame_alloc());
    ffmpeg::Owner<AVFrame> converted_ = ffmpeg::own(av_frame_alloc());
    ffmpeg::Owner<AVFrame> pattern_ = ffmpeg::own(av_frame_alloc()); ///< It has the channels.
};

} // namespace scenesound::core
