#include "services/conference/voice_codec.h"

#include "renderer/media/ffmpeg.h"

extern "C" {
#include <libavutil/opt.h>
}

#include <algorithm>
#include <array>
#include <cmath>

namespace scenesound::core {

namespace {

constexpr std::array<VoiceCodec, 4> knownVoiceCodecs{{
    {VoiceCodec::Kind::Opus, "opus", 96, 48000, 48000, 2},
    {VoiceCodec::Kind::G722, "G722", 9, 16000, 8000, 1},
    {VoiceCodec::Kind::MuLaw, "PCMU", 0, 8000, 8000, 1},
    {VoiceCodec::Kind::ALaw, "PCMA", 8, 8000, 8000, 1},
}};

constexpr float fullScaleOfShorts = 32768;

/// FFmpeg's own Opus encoder is experimental, and cannot code speech as such.
const char* ffmpegNameOf(const VoiceCodec& codec)
{
    constexpr std::array names{"libopus", "g722", "pcm_mulaw", "pcm_alaw"};
    return names.at(static_cast<std::size_t>(codec.kind));
}

} // namespace

/// One direction of a codec, for one channel of 16-bit samples.
struct VoiceCoder {
    VoiceCoder(const VoiceCodec& codec, const AVCodec* implementation)
        : context(ffmpeg::own(avcodec_alloc_context3(implementation)))
    {
        context->sample_rate = codec.rate;
        context->time_base = {1, codec.rate};
        context->sample_fmt = AV_SAMPLE_FMT_S16;
        context->request_sample_fmt = AV_SAMPLE_FMT_S16;
        av_channel_layout_default(&context->ch_layout, 1);

        if (codec.kind == VoiceCodec::Kind::Opus && av_codec_is_encoder(implementation) != 0) {
            context->bit_rate = 40'000;
            av_opt_set(context->priv_data, "application", "voip", 0);
        }
        ffmpeg::check(avcodec_open2(context.get(), implementation, nullptr),
                      std::string("cannot open the codec ") + codec.name);
    }

    ffmpeg::Owner<AVCodecContext> context;
    ffmpeg::Owner<AVPacket> packet = ffmpeg::own(av_packet_alloc());
    ffmpeg::Owner<AVFrame> frame = ffmpeg::own(av_frame_alloc());

    [[nodiscard]] std::span<std::int16_t> samples() const
    {
        return {reinterpret_cast<std::int16_t*>(frame->data[0]),
                static_cast<std::size_t>(frame->nb_samples)};
    }
};

std::span<const VoiceCodec> voiceCodecs()
{
    static const std::vector<VoiceCodec> present = [] {
        std::vector<VoiceCodec> codecs(knownVoiceCodecs.begin(), knownVoiceCodecs.end());
        std::erase_if(codecs, [](const VoiceCodec& codec) {
            return avcodec_find_decoder_by_name(ffmpegNameOf(codec)) == nullptr ||
                   avcodec_find_encoder_by_name(ffmpegNameOf(codec)) == nullptr;
        });
        return codecs;
    }();
    return present;
}

VoiceDecoder::VoiceDecoder(const VoiceCodec& codec)
    : coder_(std::make_unique<VoiceCoder>(codec, avcodec_find_decoder_by_name(ffmpegNameOf(codec))))
{
}

VoiceDecoder::~VoiceDecoder() = default;

void VoiceDecoder::decode(std::span<const std::uint8_t> payload, std::vector<float>& samples)
{
    // FFmpeg would take an empty packet for the end.
    AVPacket* packet = coder_->packet.get();
    av_packet_unref(packet);
    if (payload.empty() || av_new_packet(packet, static_cast<int>(payload.size())) < 0) {
        return;
    }
    std::ranges::copy(payload, packet->data);

    avcodec_send_packet(coder_->context.get(), packet);
    while (avcodec_receive_frame(coder_->context.get(), coder_->frame.get()) >= 0) {
        for (const std::int16_t sample : coder_->samples()) {
            samples.push_back(static_cast<float>(sample) / fullScaleOfShorts);
        }
    }
}

VoiceEncoder::VoiceEncoder(const VoiceCodec& codec)
    : coder_(std::make_unique<VoiceCoder>(codec, avcodec_find_encoder_by_name(ffmpegNameOf(codec))))
{
}

VoiceEncoder::~VoiceEncoder() = default;

std::span<const std::uint8_t> VoiceEncoder::encode(std::span<const float> samples)
{
    constexpr std::string_view failure = "cannot encode a call's sound";

    AVFrame* frame = coder_->frame.get();
    av_frame_unref(frame);
    frame->format = AV_SAMPLE_FMT_S16;
    frame->nb_samples = static_cast<int>(samples.size());
    frame->pts = encodedFrames_;
    av_channel_layout_default(&frame->ch_layout, 1);
    ffmpeg::check(av_frame_get_buffer(frame, 0), failure);
    encodedFrames_ += frame->nb_samples;

    std::ranges::transform(samples, coder_->samples().begin(), [](float sample) {
        return static_cast<std::int16_t>(std::lround(
            std::clamp(sample * fullScaleOfShorts, -fullScaleOfShorts, fullScaleOfShorts - 1)));
    });

    AVPacket* packet = coder_->packet.get();
    ffmpeg::check(avcodec_send_frame(coder_->context.get(), frame), failure);
    if (avcodec_receive_packet(coder_->context.get(), packet) < 0) {
        return {};
    }
    return {packet->data, static_cast<std::size_t>(packet->size)};
}

} // namespace scenesound::core
