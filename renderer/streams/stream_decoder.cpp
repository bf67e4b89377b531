#include "renderer/streams/stream_decoder.h"

#include "renderer/media/ffmpeg_decoding.h"

#include <algorithm>

namespace scenesound::core {

namespace {

/// In seconds. TCP sends again what is lost, and Ogg holds sound back until a page is full.
constexpr double rtpDepth = 0.2;
constexpr double httpDepth = 0.5;
constexpr double oggDepth = 1.3;

constexpr int lowestStreamRate = 1000;
constexpr int highestStreamRate = 768000;
constexpr int mostStreamChannels = 64;

} // namespace

StreamDecoder::StreamDecoder(StreamAddress address, std::shared_ptr<HttpBody> body,
                             std::stop_token stop)
    : address_(std::move(address)), stop_(std::move(stop)),
      connection_(std::in_place, address_, std::move(body), stop_)
{
    const bool isHttp = address_.kind == StreamAddress::Kind::Http;
    usualDepth_ = !isHttp ? rtpDepth : connection_->isOgg() ? oggDepth : httpDepth;

    const AVStream* track = connection_->track();
    const AVChannelLayout stereo = AV_CHANNEL_LAYOUT_STEREO;
    const AVChannelLayout* channels = &stereo;
    if (address_.kind != StreamAddress::Kind::Rtp) {
        decodeFrame();
        channels = &decoded_->ch_layout;
    } else if (track != nullptr) {
        codec_ = ffmpeg::openDecoder(*track);
        channels = codec_->ch_layout.nb_channels > 0 ? &codec_->ch_layout : channels;
    }

    if (channels->nb_channels > mostStreamChannels) {
        throw Error("it has more than 64 channels");
    }
    ffmpeg::check(av_channel_layout_copy(&pattern_->ch_layout, channels),
                  "its channels are unknown");
}

ChannelLayout StreamDecoder::channels() const
{
    return ffmpeg::speakersOf(pattern_->ch_layout);
}

StreamDecoder::Piece StreamDecoder::next()
{
    try {
        if (!connection_) {
            connection_.emplace(address_, nullptr, stop_);
        }
        decodeFrame();
        convertFrame();
    } catch (const Error&) {
        codec_.reset();
        connection_.reset();
        throw;
    }

    const std::span samples(reinterpret_cast<float*>(converted_->data[0]),
                            static_cast<std::size_t>(converted_->nb_samples) *
                                static_cast<std::size_t>(converted_->ch_layout.nb_channels));
    std::ranges::transform(samples, samples.begin(), ffmpeg::sanitized);

    Piece piece{samples, converted_->sample_rate, std::nullopt};
    if (address_.kind != StreamAddress::Kind::Http && decoded_->pts != AV_NOPTS_VALUE) {
        piece.mediaTime = static_cast<double>(decoded_->pts) * av_q2d(codec_->pkt_timebase);
    }
    return piece;
}

/// Damaged packets are passed over.
void StreamDecoder::decodeFrame()
{
    constexpr int mostPacketsInVain = 1000;
    for (int packets = 0; !codec_ || avcodec_receive_frame(codec_.get(), decoded_.get()) < 0;) {
        if (++packets > mostPacketsInVain) {
            throw Error("its sound cannot be decoded");
        }
        connection_->read(*packet_);
        if (!codec_) {
            codec_ = ffmpeg::openDecoder(*connection_->track());
        }
        avcodec_send_packet(codec_.get(), packet_.get());
    }
}

void StreamDecoder::convertFrame()
{
    if (decoded_->sample_rate < lowestStreamRate || decoded_->sample_rate > highestStreamRate) {
        throw Error("it claims a rate of " + std::to_string(decoded_->sample_rate) + " Hz");
    }

    av_frame_unref(converted_.get());
    converted_->format = AV_SAMPLE_FMT_FLT;
    converted_->sample_rate = decoded_->sample_rate;
    ffmpeg::convert(*converter_, *decoded_, pattern_->ch_layout, *converted_);
}

} // namespace scenesound::core
