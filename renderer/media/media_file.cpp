#include "renderer/media/media_file.h"

#include "scenegraph/text.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <span>
#include <sstream>
#include <system_error>

namespace scenesound::core {
namespace {

/// No playlist, image sequence, device or stream description is among these.
constexpr const char* allowedFormats =
    "aac,ac3,adx,aiff,amr,amrnb,amrwb,ape,apng,asf,ast,au,avi,avr,bink,caf,dsf,dts,dtshd,dv,eac3,"
    "flac,flv,gif,gsm,h264,hca,hevc,iff,ircam,ivf,loas,m4v,matroska,mlp,mmf,mov,mp3,mpc,mpc8,mpeg,"
    "mpegts,mpegvideo,mxf,nistsphere,nsv,nut,ogg,oma,pvf,qcp,rm,shn,smk,sox,swf,tak,truehd,tta,voc,"
    "vqf,w64,wav,wv,wve,xwma,yuv4mpegpipe";

constexpr const char* stillFormats =
    ",bmp_pipe,dds_pipe,gif_pipe,jpeg_pipe,mjpeg,pbm_pipe,pcx_pipe,pgm_pipe,png_pipe,ppm_pipe,"
    "sgi_pipe,tiff_pipe,webp_pipe";

int readBytes(void* source, std::uint8_t* buffer, int size)
{
    auto& bytes = *static_cast<std::istream*>(source);
    bytes.read(reinterpret_cast<char*>(buffer), size);
    return bytes.gcount() > 0 ? static_cast<int>(bytes.gcount()) : AVERROR_EOF;
}

std::int64_t seekBytes(void* source, std::int64_t offset, int whence)
{
    auto& bytes = *static_cast<std::istream*>(source);
    bytes.clear();
    switch (whence & ~AVSEEK_FORCE) {
    case SEEK_SET:
        return bytes.seekg(offset, std::ios::beg).tellg();
    case SEEK_CUR:
        return bytes.seekg(offset, std::ios::cur).tellg();
    case SEEK_END:
        return bytes.seekg(offset, std::ios::end).tellg();
    default: // FFmpeg then finds the size by seeking.
        return -1;
    }
}

std::unique_ptr<std::istream> openBytes(const Resource& resource)
{
    if (resource.bytes) {
        return std::make_unique<std::istringstream>(*resource.bytes);
    }
    auto file = std::make_unique<std::ifstream>(resource.file, std::ios::binary);
    if (!*file) {
        throw Error(std::generic_category().message(errno));
    }
    return file;
}

} // namespace

std::string readStart(const Resource& resource, std::size_t count)
{
    if (resource.bytes) {
        return resource.bytes->substr(0, count);
    }
    const auto stream = openBytes(resource);
    std::error_code ignored;
    std::string bytes(std::min<std::uintmax_t>(count, file_size(resource.file, ignored)), '\0');
    stream->read(bytes.data(), std::ssize(bytes));
    bytes.resize(static_cast<std::size_t>(stream->gcount()));
    return bytes;
}

MediaFile::MediaFile(const Resource& resource, Stills stills) : bytes_(openBytes(resource))
{
    const bool takesStills = stills == Stills::Accepted;
    const std::string refusal = takesStills ? "not a picture" : "not a sound or movie file";

    // FFmpeg would take a page for a format without a header, if its name says so.
    if (startsAsWebPage(readStart(resource, 100))) {
        throw Error(refusal + ", but a web page");
    }

    constexpr int bufferSize = 1 << 15;
    auto* buffer = static_cast<unsigned char*>(av_malloc(bufferSize));
    stream_ = ffmpeg::own(
        avio_alloc_context(buffer, bufferSize, 0, bytes_.get(), readBytes, nullptr, seekBytes));

    AVFormatContext* format = ffmpeg::own(avformat_alloc_context()).release();
    format->pb = stream_.get();
    format->format_whitelist =
        av_strdup(std::string(allowedFormats).append(takesStills ? stillFormats : "").c_str());
    format->protocol_whitelist = av_strdup("none");

    // The name only breaks a tie between formats, but that of a picture would mean a sequence of
    // files. On failure FFmpeg frees the context.
    const std::string name =
        "media" +
        (takesStills ? "" : std::filesystem::path(resource.location).extension().string());

    // By itself FFmpeg reads a WAVE file of many channels a few frames at a time.
    AVDictionary* options = nullptr;
    av_dict_set_int(&options, "max_size", 32768, 0);
    const int status = avformat_open_input(&format, name.c_str(), nullptr, &options);
    av_dict_free(&options);
    if (status < 0) {
        throw Error(refusal);
    }
    format_.reset(format);
    ffmpeg::check(avformat_find_stream_info(format, nullptr), "its content cannot be read");
}

double MediaFile::videoDuration() const
{
    for (const AVStream* stream : std::span(format_->streams, format_->nb_streams)) {
        const bool isCoverArt = (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0;
        if (stream->codecpar->codec_type != AVMEDIA_TYPE_VIDEO || isCoverArt) {
            continue;
        }
        if (stream->duration > 0) {
            return static_cast<double>(stream->duration) * av_q2d(stream->time_base);
        }
        if (format_->duration > 0) {
            return static_cast<double>(format_->duration) / AV_TIME_BASE;
        }
        return countDuration(*stream);
    }
    return 0;
}

/// A bare video stream states no length, so its frames are counted. It has no sound to be missed.
double MediaFile::countDuration(const AVStream& video) const
{
    if (format_->nb_streams > 1) {
        return 0;
    }
    double ticks = 0;
    const auto packet = ffmpeg::own(av_packet_alloc());
    while (av_read_frame(format_.get(), packet.get()) >= 0) {
        ticks += static_cast<double>(packet->duration);
        av_packet_unref(packet.get());
    }
    return ticks * av_q2d(video.time_base);
}

} // namespace scenesound::core
