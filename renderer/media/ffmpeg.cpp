#include "renderer/media/ffmpeg.h"

#include "renderer/media/ffmpeg_log.h"
#include "scenegraph/diagnostics.h"

#include <array>

namespace scenesound::core {

void silenceFfmpegLog()
{
    av_log_set_level(AV_LOG_QUIET);
}

namespace ffmpeg {

void Deleter::operator()(AVIOContext* stream) const
{
    av_free(stream->buffer);
    avio_context_free(&stream);
}

void Deleter::operator()(AVFormatContext* format) const
{
    if (format->iformat != nullptr) {
        avformat_close_input(&format);
    } else {
        avformat_free_context(format);
    }
}

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100) // FFmpeg 7.1

namespace {

template <typename Value>
std::span<const Value> supportedValues(const AVCodec& codec, AVCodecConfig kind)
{
    const void* values = nullptr;
    int count = 0;
    check(avcodec_get_supported_config(nullptr, &codec, kind, 0, &values, &count),
          "cannot tell what the encoder takes");
    return {static_cast<const Value*>(values), static_cast<std::size_t>(count)};
}

} // namespace

std::span<const AVSampleFormat> supportedSampleFormats(const AVCodec& codec)
{
    return supportedValues<AVSampleFormat>(codec, AV_CODEC_CONFIG_SAMPLE_FORMAT);
}

std::span<const int> supportedRates(const AVCodec& codec)
{
    return supportedValues<int>(codec, AV_CODEC_CONFIG_SAMPLE_RATE);
}

#else

namespace {

template <typename Value>
std::span<const Value> valuesUpTo(Value terminator, const Value* values)
{
    std::size_t count = 0;
    while (values != nullptr && values[count] != terminator) {
        ++count;
    }
    return {values, count};
}

} // namespace

std::span<const AVSampleFormat> supportedSampleFormats(const AVCodec& codec)
{
    return valuesUpTo(AV_SAMPLE_FMT_NONE, codec.sample_fmts);
}

std::span<const int> supportedRates(const AVCodec& codec)
{
    return valuesUpTo(0, codec.supported_samplerates);
}

#endif

std::string describe(int status)
{
    std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
    av_strerror(status, text.data(), text.size());
    return text.data();
}

void check(int status, std::string_view failure)
{
    if (status < 0) {
        throw Error(std::string(failure) + ": " + describe(status));
    }
}

} // namespace ffmpeg
} // namespace scenesound::core
