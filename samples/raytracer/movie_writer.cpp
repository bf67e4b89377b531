#include "movie_writer.h"

#include <stdexcept>
#include <string>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libswscale/swscale.h>
}

namespace raytracer {

namespace {

struct Free {
    void operator()(AVCodecContext* codec) const { avcodec_free_context(&codec); }
    void operator()(AVFrame* frame) const { av_frame_free(&frame); }
    void operator()(AVPacket* packet) const { av_packet_free(&packet); }
    void operator()(SwsContext* converter) const { sws_freeContext(converter); }

    void operator()(AVFormatContext* format) const
    {
        avio_closep(&format->pb);
        avformat_free_context(format);
    }
};

template <typename Object>
using Owned = std::unique_ptr<Object, Free>;

void check(int status)
{
    if (status < 0) {
        std::array<char, AV_ERROR_MAX_STRING_SIZE> cause{};
        av_strerror(status, cause.data(), cause.size());
        throw std::runtime_error(std::string("the movie cannot be written: ") + cause.data());
    }
}

struct Track {
    Owned<AVCodecContext> codec;
    Owned<AVFrame> frame{av_frame_alloc()};
    AVStream* stream = nullptr;
};

} // namespace

class MovieWriter::Encoder {
public:
    Encoder(const std::filesystem::path& file, int width, int height, int framesPerSecond,
            int soundRate)
        : converter_(sws_getContext(width, height, AV_PIX_FMT_RGB24, width, height,
                                    AV_PIX_FMT_YUV420P, SWS_BICUBIC | SWS_ACCURATE_RND, nullptr,
                                    nullptr, nullptr))
    {
        av_log_set_level(AV_LOG_ERROR);
        AVFormatContext* format = nullptr;
        check(avformat_alloc_output_context2(&format, nullptr, "mp4", nullptr));
        format_.reset(format);

        openVideo(width, height, framesPerSecond);
        openSound(soundRate);
        check(avio_open(&format_->pb, ("file:" + file.string()).c_str(), AVIO_FLAG_WRITE));
        check(avformat_write_header(format_.get(), nullptr));
    }

    void addPicture(const Picture& picture)
    {
        AVFrame& frame = *video_.frame;
        check(av_frame_make_writable(&frame));
        const std::array<const std::uint8_t*, 4> planes{picture.pixels.front().data()};
        const std::array<int, 4> strides{3 * picture.width};
        sws_scale(converter_.get(), planes.data(), strides.data(), 0, picture.height, frame.data,
                  frame.linesize);
        encode(video_, &frame);
        ++frame.pts;
    }

    void addSound(std::span<const float> interleaved)
    {
        AVFrame& frame = *sound_.frame;
        for (std::size_t first = 0; first + 1 < interleaved.size(); first += 2) {
            if (waitingFrames_ == 0) {
                check(av_frame_make_writable(&frame));
            }
            reinterpret_cast<float*>(frame.data[0])[waitingFrames_] = interleaved[first];
            reinterpret_cast<float*>(frame.data[1])[waitingFrames_] = interleaved[first + 1];
            if (++waitingFrames_ == frame.nb_samples) {
                encodeSound();
            }
        }
    }

    void finish()
    {
        if (waitingFrames_ > 0) {
            encodeSound();
        }
        encode(video_, nullptr);
        encode(sound_, nullptr);
        check(av_write_trailer(format_.get()));
        check(avio_closep(&format_->pb));
    }

private:
    void openVideo(int width, int height, int framesPerSecond)
    {
        const AVCodec* h264 = avcodec_find_encoder_by_name("libx264");
        video_.codec.reset(avcodec_alloc_context3(
            h264 != nullptr ? h264 : avcodec_find_encoder(AV_CODEC_ID_MPEG4)));
        AVCodecContext& codec = *video_.codec;
        codec.width = video_.frame->width = width;
        codec.height = video_.frame->height = height;
        video_.frame->format = codec.pix_fmt = AV_PIX_FMT_YUV420P;
        codec.colorspace = AVCOL_SPC_SMPTE170M;
        codec.time_base = {1, framesPerSecond};
        codec.bit_rate = h264 != nullptr ? 0 : std::int64_t{width} * height * framesPerSecond / 2;
        open(video_);
    }

    void openSound(int rate)
    {
        sound_.codec.reset(avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_AAC)));
        AVCodecContext& codec = *sound_.codec;
        av_channel_layout_default(&codec.ch_layout, 2);
        av_channel_layout_default(&sound_.frame->ch_layout, 2);
        sound_.frame->format = codec.sample_fmt = AV_SAMPLE_FMT_FLTP;
        codec.sample_rate = rate;
        codec.time_base = {1, rate};
        codec.bit_rate = 192'000;
        open(sound_);
    }

    void open(Track& track)
    {
        track.codec->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
        check(avcodec_open2(track.codec.get(), nullptr, nullptr));
        track.stream = avformat_new_stream(format_.get(), nullptr);
        track.stream->time_base = track.codec->time_base;
        check(avcodec_parameters_from_context(track.stream->codecpar, track.codec.get()));

        track.frame->nb_samples = track.codec->frame_size;
        track.frame->pts = 0;
        check(av_frame_get_buffer(track.frame.get(), 0));
    }

    void encodeSound()
    {
        sound_.frame->nb_samples = waitingFrames_;
        encode(sound_, sound_.frame.get());
        sound_.frame->pts += waitingFrames_;
        waitingFrames_ = 0;
    }

    /// A null frame brings out what the encoder still holds.
    void encode(Track& track, const AVFrame* frame)
    {
        check(avcodec_send_frame(track.codec.get(), frame));
        while (avcodec_receive_packet(track.codec.get(), packet_.get()) == 0) {
            packet_->duration = std::max<std::int64_t>(packet_->duration, 1);
            av_packet_rescale_ts(packet_.get(), track.codec->time_base, track.stream->time_base);
            packet_->stream_index = track.stream->index;
            check(av_interleaved_write_frame(format_.get(), packet_.get()));
        }
    }

    Owned<SwsContext> converter_;
    Owned<AVFormatContext> format_;
    Owned<AVPacket> packet_{av_packet_alloc()};
    Track video_;
    Track sound_;
    int waitingFrames_ = 0;
};

MovieWriter::MovieWriter(std::filesystem::path file, int width, int height, int framesPerSecond,
                         int soundRate)
    : file_(std::move(file)), unfinishedFile_(file_.string() + ".part"),
      encoder_(
          std::make_unique<Encoder>(unfinishedFile_, width, height, framesPerSecond, soundRate))
{
}

MovieWriter::~MovieWriter()
{
    std::error_code ignored;
    remove(unfinishedFile_, ignored);
}

void MovieWriter::addPicture(const Picture& picture)
{
    encoder_->addPicture(picture);
}

void MovieWriter::addSound(std::span<const float> interleaved)
{
    encoder_->addSound(interleaved);
}

void MovieWriter::finish()
{
    encoder_->finish();
    rename(unfinishedFile_, file_);
}

} // namespace raytracer
