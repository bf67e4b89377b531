#include "renderer/media/ffmpeg_decoding.h"

#include "scenegraph/diagnostics.h"

namespace scenesound::core::ffmpeg {

Owner<AVCodecContext> openDecoder(const AVStream& stream)
{
    const AVCodecID id = stream.codecpar->codec_id;
    const AVCodec* codec = avcodec_find_decoder(id);
    if (codec == nullptr) {
        throw Error("there is no decoder for its codec " + inQuotes(avcodec_get_name(id)));
    }

    constexpr std::string_view failure = "its sound cannot be decoded";
    Owner<AVCodecContext> decoder = own(avcodec_alloc_context3(codec));
    check(avcodec_parameters_to_context(decoder.get(), stream.codecpar), failure);
    decoder->pkt_timebase = stream.time_base;
    check(avcodec_open2(decoder.get(), codec, nullptr), failure);
    return decoder;
}

ChannelLayout speakersOf(const AVChannelLayout& stated)
{
    // FFmpeg's guess for four channels has a centre and one behind; files mean quad.
    if (stated.order == AV_CHANNEL_ORDER_UNSPEC && stated.nb_channels == 4) {
        return {Speaker::FrontLeft, Speaker::FrontRight, Speaker::BackLeft, Speaker::BackRight};
    }

    AVChannelLayout usual{};
    av_channel_layout_default(&usual, stated.nb_channels);
    const AVChannelLayout& layout = stated.order == AV_CHANNEL_ORDER_UNSPEC ? usual : stated;

    ChannelLayout speakers;
    for (unsigned index = 0; index < static_cast<unsigned>(layout.nb_channels); ++index) {
        const int channel = av_channel_layout_channel_from_index(&layout, index);
        const bool isKnown = channel >= 0 && channel < static_cast<int>(Speaker::Unknown);
        speakers.push_back(isKnown ? static_cast<Speaker>(channel) : Speaker::Unknown);
    }
    return speakers;
}

void convert(SwrContext& converter, const AVFrame& input, const AVChannelLayout& layout,
             AVFrame& output)
{
    check(av_channel_layout_copy(&output.ch_layout, &layout), conversionFailure);
    if (swr_convert_frame(&converter, &output, &input) < 0) {
        swr_close(&converter);
        check(swr_convert_frame(&converter, &output, &input), conversionFailure);
    }
}

} // namespace scenesound::core::ffmpeg
