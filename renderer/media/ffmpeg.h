#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libswresample/swresample.h>
}

#include <memory>
#include <span>
#include <string>

/// Ownership, errors and the differences between versions, for FFmpeg's C interface.
namespace scenesound::core::ffmpeg {

struct Deleter {
    void operator()(AVCodecContext* codec) const { avcodec_free_context(&codec); }
    void operator()(AVFrame* frame) const { av_frame_free(&frame); }
    void operator()(AVPacket* packet) const { av_packet_free(&packet); }
    void operator()(SwrContext* converter) const { swr_free(&converter); }
    void operator()(AVIOContext* stream) const;
    void operator()(AVFormatContext* format) const;
};

template <typename Object>
using Owner = std::unique_ptr<Object, Deleter>;

/// Takes what one of FFmpeg's allocating functions returned.
template <typename Object>
Owner<Object> own(Object* object)
{
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return Owner<Object>(object);
}

// What an encoder takes. An empty list means that it takes any.

std::span<const AVSampleFormat> supportedSampleFormats(const AVCodec& codec);
std::span<const int> supportedRates(const AVCodec& codec);

std::string describe(int status);

/// Throws an Error, "`failure`: cause", if the status is negative.
void check(int status, std::string_view failure);

} // namespace scenesound::core::ffmpeg
