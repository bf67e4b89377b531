#pragma once

#include "renderer/media/decoder.h"
#include "renderer/media/media_file.h"

#include <optional>

namespace scenesound::core {

/// Decodes the best audio track of a file to floats, at its own rate and with its own channels.
class FfmpegDecoder : public Decoder {
public:
    /// Throws an Error with the bare cause. Only a movie may lack sound; it has no channels then.
    FfmpegDecoder(Resource resource, MediaKind kind);

    /// Its length is what the file claims, which may be wrong, or 0.
    [[nodiscard]] const ClipFormat& format() const { return format_; }

    /// How long a movie's picture runs, in audio frames.
    [[nodiscard]] std::int64_t pictureFrames() const { return pictureFrames_; }

    /// Finds the true length of the sound by decoding its end.
    std::int64_t measureFrames();

    /// WAVE and MP4 state where the encoder's padding begins, but FFmpeg decodes it all the same.
    [[nodiscard]] std::int64_t withoutPadding(std::int64_t decodedFrames) const;

    void read(std::int64_t first, std::int64_t count, PlanarSamples& samples) override;

private:
    void rewind();
    void moveTowards(std::int64_t frame);
    bool seekBefore(std::int64_t frame);

    bool receiveFrame();
    void mendVorbisPadding();
    bool decodeNextChunk();
    void convertFrame();
    [[nodiscard]] std::int64_t chunkEnd() const { return chunkStart_ + chunkFrames_; }
    [[nodiscard]] std::int64_t toFrames(std::int64_t timestamp) const;

    Resource resource_;
    MediaKind kind_;
    ClipFormat format_;
    std::int64_t pictureFrames_ = 0;
    std::int64_t leadFrames_ = 0; ///< How much later than its picture a movie's sound starts.
    std::optional<std::int64_t> statedEnd_;
    bool canSeek_ = true;
    std::int64_t firstTimestamp_ = 0;
    std::optional<std::int64_t> misplacedFrames_; ///< See `mendVorbisPadding`.

    std::optional<MediaFile> file_;
    AVStream* stream_ = nullptr;
    ffmpeg::Owner<AVCodecContext> codec_;
    ffmpeg::Owner<SwrContext> converter_;
    ffmpeg::Owner<AVPacket> packet_ = ffmpeg::own(av_packet_alloc());
    ffmpeg::Owner<AVFrame> decoded_ = ffmpeg::own(av_frame_alloc());
    ffmpeg::Owner<AVFrame> firstFrame_ = ffmpeg::own(av_frame_alloc());

    ffmpeg::Owner<AVFrame> chunk_ =
        ffmpeg::own(av_frame_alloc()); ///< The latest frames, as floats.
    std::int64_t chunkStart_ = 0;
    std::int64_t chunkFrames_ = 0;
};

/// The loudspeakers that so many channels are taken to be for, where nothing says.
ChannelLayout usualChannels(std::size_t count);

} // namespace scenesound::core
