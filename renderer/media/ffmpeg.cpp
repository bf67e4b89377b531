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
