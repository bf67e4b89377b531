#include "renderer/media/ffmpeg_decoder.h"

#include "renderer/media/ffmpeg_decoding.h"
#include "scenegraph/diagnostics.h"

extern "C" {
#include <libavutil/intreadwrite.h>
}

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

/// In seconds. Within this distance, decoding on is about as quick as seeking, and always exact.
constexpr double shortDistance = 10;

/// In seconds. After a seek, a lossy decoder needs some frames before its output is right.
constexpr double preRoll = 1;

std::int64_t framesIn(double seconds, double rate)
{
    constexpr double longest = 1e15;
    return std::llround(std::clamp(seconds * rate, 0.0, longest));
}

} // namespace

FfmpegDecoder::FfmpegDecoder(Resource resource, MediaKind kind)
    : resource_(std::move(resource)), kind_(kind)
{
    rewind();
    const double pictureSeconds = kind_ == MediaKind::Movie ? file_->videoDuration() : 0;

    if (chunkFrames_ == 0) {
        if (pictureSeconds <= 0) {
            throw Error("it holds no sound");
        }
        pictureFrames_ = framesIn(pictureSeconds, format_.rate);
        return;
    }

    const AVFormatContext& container = file_->format();
    format_.rate = chunk_->sample_rate;
    format_.channels = ffmpeg::speakersOf(chunk_->ch_layout);
    format_.frames = framesIn(static_cast<double>(container.duration) / AV_TIME_BASE, format_.rate);
    pictureFrames_ = framesIn(pictureSeconds, format_.rate);

    if (pictureSeconds > 0 && container.start_time != AV_NOPTS_VALUE) {
        const double start = static_cast<double>(firstTimestamp_) * av_q2d(stream_->time_base);
        leadFrames_ = framesIn(start - static_cast<double>(container.start_time) / AV_TIME_BASE,
                               format_.rate);
        chunkStart_ = leadFrames_;
    }

    // In a format made for PCM, FFmpeg seeks by a byte rate that is inexact for other codecs.
    const std::string_view name = container.iformat->name;
    const bool isPcm = std::string_view(codec_->codec->name).starts_with("pcm_");
    canSeek_ = isPcm || (name != "wav" && name != "w64" && name != "aiff" && name != "au");

    if ((name == "wav" || name.starts_with("mov")) &&
        container.duration_estimation_method != AVFMT_DURATION_FROM_BITRATE &&
        stream_->duration > 0) {
        statedEnd_ = leadFrames_ + toFrames(stream_->duration);
    }
}

std::int64_t FfmpegDecoder::measureFrames()
{
    moveTowards(format_.frames - framesIn(preRoll, format_.rate));
    while (decodeNextChunk()) {
    }
    return withoutPadding(chunkEnd());
}

/// A length that differs by more than a codec's block is a fault of the header, and no padding.
std::int64_t FfmpegDecoder::withoutPadding(std::int64_t decodedFrames) const
{
    constexpr std::int64_t mostPadding = 8192;
    const bool isPadded =
        statedEnd_ && *statedEnd_ < decodedFrames && decodedFrames - *statedEnd_ <= mostPadding;
    return isPadded ? *statedEnd_ : decodedFrames;
}

void FfmpegDecoder::read(std::int64_t first, std::int64_t count, PlanarSamples& samples)
{
    const std::int64_t end = first + count;
    samples.resize(format_.channels.size());
    moveTowards(first);

    std::int64_t next = first;
    while (next < end && (next < chunkEnd() || decodeNextChunk())) {
        const std::int64_t silent = std::clamp(chunkStart_, next, end) - next;
        const std::int64_t stop = std::clamp(chunkEnd(), next + silent, end);

        for (std::size_t channel = 0; channel < samples.size(); ++channel) {
            const auto* plane = reinterpret_cast<const float*>(chunk_->extended_data[channel]);
            std::vector<float>& target = samples[channel];
            target.insert(target.end(), static_cast<std::size_t>(silent), 0.0F);
            for (std::int64_t frame = next + silent; frame < stop; ++frame) {
                target.push_back(ffmpeg::sanitized(plane[frame - chunkStart_]));
            }
        }
        next = stop;
    }
}

/// Opens the file anew, which is the one way to its first frame that is exact in every format.
void FfmpegDecoder::rewind()
{
    file_.emplace(resource_);
    chunkStart_ = leadFrames_;
    chunkFrames_ = 0;

    AVFormatContext& container = file_->format();
    const int index = av_find_best_stream(&container, AVMEDIA_TYPE_AUDIO, -1, -1, nullptr, 0);
    if (index < 0) {
        return;
    }
    stream_ = container.streams[index];
    for (AVStream* other : std::span(container.streams, container.nb_streams)) {
        other->discard = other == stream_ ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }

    codec_ = ffmpeg::openDecoder(*stream_);
    if (decodeNextChunk() && decoded_->best_effort_timestamp != AV_NOPTS_VALUE) {
        firstTimestamp_ = decoded_->best_effort_timestamp;
    }
}

/// Afterwards the chunk starts at or before `frame`, unless the sound itself starts later.
void FfmpegDecoder::moveTowards(std::int64_t frame)
{
    const std::int64_t nearby = framesIn(shortDistance, format_.rate);
    const bool isBehind = std::max(frame, leadFrames_) < chunkStart_;
    if (!isBehind && (!canSeek_ || frame <= chunkEnd() + nearby)) {
        return;
    }
    if (!canSeek_ || frame <= nearby || !seekBefore(frame)) {
        rewind();
    }
}

bool FfmpegDecoder::seekBefore(std::int64_t frame)
{
    const std::int64_t margin = framesIn(preRoll, format_.rate);
    const AVRational frameLength{1, static_cast<int>(format_.rate)};
    const std::int64_t target = firstTimestamp_ + av_rescale_q(frame - leadFrames_ - margin,
                                                               frameLength, stream_->time_base);
    if (av_seek_frame(&file_->format(), stream_->index, target, AVSEEK_FLAG_BACKWARD) < 0) {
        return false;
    }
    avcodec_flush_buffers(codec_.get());

    // The first timestamps after a seek can be off, so the position is taken from a later one.
    bool isLocated = false;
    for (int chunks = 0; chunks < 4 && decodeNextChunk(); ++chunks) {
        if (decoded_->best_effort_timestamp != AV_NOPTS_VALUE) {
            chunkStart_ = leadFrames_ + toFrames(decoded_->best_effort_timestamp - firstTimestamp_);
            isLocated = true;
        }
        if (isLocated && chunkEnd() > frame) {
            break;
        }
    }
    return isLocated && chunkStart_ <= frame;
}

/// Damaged packets are passed over, so that as much is played as can be.
bool FfmpegDecoder::receiveFrame()
{
    constexpr int mostFailuresInARow = 1000;
    for (int failures = 0; failures < mostFailuresInARow;) {
        const int status = avcodec_receive_frame(codec_.get(), decoded_.get());
        if (status >= 0 || status == AVERROR_EOF) {
            return status >= 0;
        }
        if (status != AVERROR(EAGAIN)) {
            ++failures;
        } else if (av_read_frame(&file_->format(), packet_.get()) < 0) {
            avcodec_send_packet(codec_.get(), nullptr);
            ++failures;
        } else {
            if (packet_->stream_index == stream_->index) {
                mendVorbisPadding();
                avcodec_send_packet(codec_.get(), packet_.get());
            }
            av_packet_unref(packet_.get());
        }
    }
    return false;
}

/// Vorbis's first packet gives no sound, and so lies before time 0. In an Ogg file of a single page
/// FFmpeg 5.1 puts it at 0, and then takes as much of the end for padding: a loop would click.
void FfmpegDecoder::mendVorbisPadding()
{
    if (codec_->codec_id != AV_CODEC_ID_VORBIS ||
        std::string_view(file_->format().iformat->name) != "ogg") {
        return;
    }
    if (!misplacedFrames_) {
        misplacedFrames_ = packet_->pts == 0 ? packet_->duration : 0;
    }

    // Two little-endian counts: the frames to drop at the start, and those at the end.
    if (std::uint8_t* trim =
            av_packet_get_side_data(packet_.get(), AV_PKT_DATA_SKIP_SAMPLES, nullptr)) {
        const std::int64_t padding = AV_RL32(trim + 4);
        AV_WL32(trim + 4,
                static_cast<std::uint32_t>(std::max<std::int64_t>(padding - *misplacedFrames_, 0)));
    }
}

bool FfmpegDecoder::decodeNextChunk()
{
    while (codec_ && receiveFrame()) {
        chunkStart_ = chunkEnd();
        convertFrame();
        chunkFrames_ = chunk_->nb_samples;
        if (chunkFrames_ > 0) {
            return true;
        }
    }
    return false;
}

/// A stream may change its rate or its channels on the way. It is converted to those of its start.
void FfmpegDecoder::convertFrame()
{
    if (!converter_) {
        converter_ = ffmpeg::own(swr_alloc());
        firstFrame_->sample_rate = decoded_->sample_rate;
        ffmpeg::check(av_channel_layout_copy(&firstFrame_->ch_layout, &decoded_->ch_layout),
                      ffmpeg::conversionFailure);
    }

    av_frame_unref(chunk_.get());
    chunkFrames_ = 0;
    chunk_->format = AV_SAMPLE_FMT_FLTP;
    chunk_->sample_rate = firstFrame_->sample_rate;
    ffmpeg::convert(*converter_, *decoded_, firstFrame_->ch_layout, *chunk_);
}

std::int64_t FfmpegDecoder::toFrames(std::int64_t timestamp) const
{
    return av_rescale_q(timestamp, stream_->time_base, {1, static_cast<int>(format_.rate)});
}

ChannelLayout usualChannels(std::size_t count)
{
    AVChannelLayout unspecified{};
    unspecified.order = AV_CHANNEL_ORDER_UNSPEC;
    unspecified.nb_channels = static_cast<int>(count);
    return ffmpeg::speakersOf(unspecified);
}

} // namespace scenesound::core
