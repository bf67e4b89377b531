#pragma once

#include "apps/viewer/images/image.h"
#include "renderer/media/media_file.h"

struct SwsContext;

namespace scenesound::core::view {

/// Gives the pictures of a still or a movie. For one thread at a time.
class PictureDecoder {
public:
    /// Pictures are scaled down to at most `longestSide`. Throws an Error with the bare cause.
    PictureDecoder(Resource resource, int longestSide);

    /// The one that shows so many seconds into the file, premultiplied. None if it is the one that
    /// was given last.
    std::optional<Image> pictureAt(double time);

private:
    void open();
    void seekTo(double time);

    /// Into `next_`. Returns whether there was one.
    bool decodeNext();

    [[nodiscard]] Image convert(const AVFrame& frame);

    Resource resource_;
    int longestSide_;
    std::optional<MediaFile> file_;
    const AVStream* stream_ = nullptr;
    ffmpeg::Owner<AVCodecContext> codec_;
    std::shared_ptr<SwsContext> scaler_;
    std::array<int, 3> scaledKind_{}; ///< The width, height and format that it was made for.

    ffmpeg::Owner<AVFrame> present_ = ffmpeg::own(av_frame_alloc());
    ffmpeg::Owner<AVFrame> next_ = ffmpeg::own(av_frame_alloc());
    bool hasNext_ = false;
    double nextTime_ = 0;
    double nextDuration_ = 0;
    double firstTime_ = 0;
    std::optional<double> presentTime_;
    std::optional<double> givenTime_;
};

} // namespace scenesound::core::view
