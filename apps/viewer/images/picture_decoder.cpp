#include "apps/viewer/images/picture_decoder.h"

extern "C" {
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core::view {

namespace {

bool isAllGrey(const Image& image)
{
    for (std::size_t first = 0; first < image.bytes.size(); first += Image::bytesPerPixel) {
        if (image.bytes[first] != image.bytes[first + 1] ||
            image.bytes[first] != image.bytes[first + 2]) {
            return false;
        }
    }
    return true;
}

} // namespace

PictureDecoder::PictureDecoder(Resource resource, int longestSide)
    : resource_(std::move(resource)), longestSide_(longestSide)
{
    open();
    if (!hasNext_) {
        throw Error("its picture cannot be decoded");
    }
    firstTime_ = nextTime_;
}

void PictureDecoder::open()
{
    constexpr std::int64_t mostPixels = std::int64_t{1} << 28;

    file_.emplace(resource_, MediaFile::Stills::Accepted);
    const AVCodec* decoder = nullptr;
    const int index =
        av_find_best_stream(&file_->format(), AVMEDIA_TYPE_VIDEO, -1, -1, &decoder, 0);
    if (index < 0) {
        throw Error("it holds no picture");
    }
    stream_ = file_->format().streams[index];
    codec_ = ffmpeg::own(avcodec_alloc_context3(decoder));
    ffmpeg::check(avcodec_parameters_to_context(codec_.get(), stream_->codecpar),
                  "its picture cannot be decoded");
    codec_->max_pixels = mostPixels;
    ffmpeg::check(avcodec_open2(codec_.get(), decoder, nullptr), "its picture cannot be decoded");

    presentTime_.reset();
    nextTime_ = 0;
    nextDuration_ = 0;
    hasNext_ = decodeNext();
}

std::optional<Image> PictureDecoder::pictureAt(double time)
{
    constexpr double shortDistance = 3;
    constexpr double tolerance = 1e-3; // Containers round their timestamps.

    time = std::max(time + tolerance, firstTime_);
    if (time < presentTime_.value_or(time) || (hasNext_ && time > nextTime_ + shortDistance)) {
        seekTo(time);
    }
    while (hasNext_ && (nextTime_ <= time || !presentTime_)) {
        std::swap(present_, next_);
        presentTime_ = nextTime_;
        hasNext_ = decodeNext();
    }
    if (!presentTime_ || std::exchange(givenTime_, presentTime_) == presentTime_) {
        return std::nullopt;
    }
    return convert(*present_);
}

/// Where seeking fails or overshoots, as in a bare stream, the file is read from its start.
void PictureDecoder::seekTo(double time)
{
    AVFormatContext& format = file_->format();
    const std::int64_t origin = format.start_time != AV_NOPTS_VALUE ? format.start_time : 0;
    const bool hasTimestamps = (format.iformat->flags & AVFMT_NOTIMESTAMPS) == 0;
    if (!hasTimestamps && time > nextTime_) {
        return;
    }
    if (hasTimestamps && av_seek_frame(&format, -1, origin + std::llround(time * AV_TIME_BASE),
                                       AVSEEK_FLAG_BACKWARD) >= 0) {
        avcodec_flush_buffers(codec_.get());
        presentTime_.reset();
        hasNext_ = decodeNext();
        if (hasNext_ && nextTime_ <= time) {
            return;
        }
    }
    open();
}

bool PictureDecoder::decodeNext()
{
    AVFormatContext& format = file_->format();
    const auto packet = ffmpeg::own(av_packet_alloc());
    for (bool isDraining = false;;) {
        const int status = avcodec_receive_frame(codec_.get(), next_.get());
        if (status >= 0) {
            break;
        }
        if (status == AVERROR_EOF || isDraining) {
            return false;
        }
        isDraining = av_read_frame(&format, packet.get()) < 0;
        if (isDraining || packet->stream_index == stream_->index) {
            // A damaged packet is skipped.
            avcodec_send_packet(codec_.get(), isDraining ? nullptr : packet.get());
        }
        av_packet_unref(packet.get());
    }

    const double origin = format.start_time != AV_NOPTS_VALUE
                              ? static_cast<double>(format.start_time) / AV_TIME_BASE
                              : 0;
    const std::int64_t stamp = next_->best_effort_timestamp;
    nextTime_ = stamp != AV_NOPTS_VALUE
                    ? static_cast<double>(stamp) * av_q2d(stream_->time_base) - origin
                    : nextTime_ + nextDuration_;
    nextDuration_ =
        stream_->avg_frame_rate.num > 0 ? 1 / av_q2d(stream_->avg_frame_rate) : 1.0 / 25;
    return true;
}

Image PictureDecoder::convert(const AVFrame& frame)
{
    const auto format = static_cast<AVPixelFormat>(frame.format);
    const auto scaled = ffmpeg::own(av_frame_alloc());
    scaled->width = std::min(frame.width, longestSide_);
    scaled->height = std::min(frame.height, longestSide_);
    scaled->format = AV_PIX_FMT_RGBA;

    if (const std::array kind{frame.width, frame.height, frame.format};
        std::exchange(scaledKind_, kind) != kind) {
        scaler_ = {sws_getContext(frame.width, frame.height, format, scaled->width, scaled->height,
                                  AV_PIX_FMT_RGBA, SWS_BILINEAR | SWS_FULL_CHR_H_INT, nullptr,
                                  nullptr, nullptr),
                   sws_freeContext};
    }
    ffmpeg::check(scaler_ ? sws_scale_frame(scaler_.get(), scaled.get(), &frame) : AVERROR(EINVAL),
                  "its picture cannot be converted");

    Image image(scaled->width, scaled->height);
    const auto rowBytes = static_cast<std::size_t>(image.width) * Image::bytesPerPixel;
    auto target = image.bytes.begin();
    for (std::ptrdiff_t row = image.height - 1; row >= 0; --row) {
        target = std::copy_n(scaled->data[0] + row * scaled->linesize[0], rowBytes, target);
    }

    const bool hasPalette = format == AV_PIX_FMT_PAL8 || codec_->codec_id == AV_CODEC_ID_GIF;
    image.isGrey = hasPalette ? isAllGrey(image) : av_pix_fmt_desc_get(format)->nb_components < 3;
    image.premultiply();
    return image;
}

} // namespace scenesound::core::view
