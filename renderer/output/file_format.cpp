#include "renderer/output/file_format.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <array>

namespace scenesound::core {
namespace {

const AVOutputFormat& containerFor(const std::filesystem::path& path)
{
    const std::string name = "sound" + path.extension().string();
    const AVOutputFormat* container = av_guess_format(nullptr, name.c_str(), nullptr);
    if (container == nullptr || container->audio_codec == AV_CODEC_ID_NONE ||
        (container->flags & AVFMT_NOFILE) != 0) {
        throw Error("cannot tell a sound format from the name " + inQuotes(path.native()) +
                    "; end it in .wav, .flac, .ogg, .opus, .mp3 or .m4a");
    }
    return *container;
}

const AVCodec& codecFor(const AVOutputFormat& container)
{
    const std::string_view name = container.name;
    AVCodecID id = container.audio_codec;
    if (name == "wav" || name == "w64" || name == "caf") {
        id = AV_CODEC_ID_PCM_F32LE;
    } else if (name == "aiff") {
        id = AV_CODEC_ID_PCM_S24BE;
    }

    const AVCodec* codec = avcodec_find_encoder(id);
    if (codec == nullptr) {
        throw Error("this FFmpeg has no encoder for " + inQuotes(avcodec_get_name(id)));
    }
    return *codec;
}

/// The finest that the codec takes.
AVSampleFormat sampleFormatFor(const AVCodec& codec)
{
    const std::span<const AVSampleFormat> formats = ffmpeg::supportedSampleFormats(codec);
    return formats.empty() ? AV_SAMPLE_FMT_FLT
                           : std::ranges::max(formats, {}, av_get_bytes_per_sample);
}

void checkRate(const AVCodec& codec, int rate)
{
    std::string rates;
    for (const int supported : ffmpeg::supportedRates(codec)) {
        if (supported == rate) {
            return;
        }
        appendToList(rates, std::to_string(supported));
    }
    if (!rates.empty()) {
        throw Error(std::string(avcodec_get_name(codec.id)) + " cannot hold " +
                    std::to_string(rate) + " Hz; its rates are " + rates);
    }
}

/// 0 unless every channel has a purpose that a mask can name.
std::uint64_t maskOf(const ChannelLayout& purposes)
{
    std::uint64_t mask = 0;
    for (const Speaker speaker : purposes) {
        if (speaker == Speaker::Unknown) {
            return 0;
        }
        mask |= std::uint64_t{1} << static_cast<unsigned>(speaker);
    }
    return mask;
}

/// Whether a lossy codec would take so many channels for these. It has no mask to say otherwise.
bool isImpliedByCount(const OutputChannels& channels)
{
    constexpr std::array<std::uint64_t, 4> surroundMasks{
        AV_CH_LAYOUT_QUAD, AV_CH_LAYOUT_5POINT1, AV_CH_LAYOUT_5POINT1_BACK, AV_CH_LAYOUT_7POINT1};
    return channels.size() <= 2 || std::ranges::count(surroundMasks, maskOf(channels.purposes)) > 0;
}

bool isPcm(const AVCodec& codec)
{
    return std::string_view(codec.name).starts_with("pcm_");
}

} // namespace

FileFormat::FileFormat(const std::filesystem::path& path, int rate, OutputChannels channels)
    : container_(containerFor(path)), codec_(codecFor(container_)), rate_(rate),
      channels_(std::move(channels))
{
    checkRate(codec_, rate);
    checkChannels();
}

void FileFormat::checkChannels() const
{
    bool fits = isImpliedByCount(channels_);
    if (isPcm(codec_) || codec_.id == AV_CODEC_ID_OPUS) {
        fits = true;
    } else if (codec_.id == AV_CODEC_ID_FLAC) {
        fits = channels_.size() <= 8;
    } else if (codec_.id == AV_CODEC_ID_MP3 || codec_.id == AV_CODEC_ID_MP2) {
        fits = channels_.size() <= 2;
    }

    if (!fits) {
        throw Error(std::string(avcodec_get_name(codec_.id)) + " cannot hold the " +
                    std::to_string(channels_.size()) +
                    " channels of this layout; .wav, .caf and .opus hold those of any");
    }
}

void FileFormat::addTags(AVFormatContext& container) const
{
    // FLAC implies loudspeakers for each number of channels, unless this says otherwise (RFC 9639).
    if (codec_.id == AV_CODEC_ID_FLAC && channels_.size() > 2 && maskOf(channels_.purposes) == 0) {
        av_dict_set(&container.metadata, "WAVEFORMATEXTENSIBLE_CHANNEL_MASK", "0x0", 0);
    }
}

ffmpeg::Owner<AVCodecContext> FileFormat::openCodec(std::string_view failure) const
{
    auto codec = ffmpeg::own(avcodec_alloc_context3(&codec_));
    const auto count = static_cast<int>(channels_.size());
    const bool isLossless = isPcm(codec_) || codec_.id == AV_CODEC_ID_FLAC;
    const bool isDiscreteOpus = codec_.id == AV_CODEC_ID_OPUS && !isImpliedByCount(channels_);

    std::uint64_t mask = isDiscreteOpus ? 0 : maskOf(channels_.purposes);
    if (mask == AV_CH_LAYOUT_5POINT1 && !isLossless && codec_.id != AV_CODEC_ID_AC3) {
        mask = AV_CH_LAYOUT_5POINT1_BACK; // These know one 5.1, and FFmpeg calls it so.
    }
    if (mask == 0 && count <= 2 && !isPcm(codec_)) {
        mask = count == 1 ? AV_CH_LAYOUT_MONO : AV_CH_LAYOUT_STEREO;
    }
    codec->ch_layout.nb_channels = count;
    if (mask != 0) {
        ffmpeg::check(av_channel_layout_from_mask(&codec->ch_layout, mask), failure);
    }

    codec->sample_rate = rate_;
    codec->time_base = {1, rate_};
    codec->sample_fmt = sampleFormatFor(codec_);
    if (codec_.id == AV_CODEC_ID_VORBIS) {
        // It takes a quality at every rate, but a bit rate only at some.
        codec->flags |= AV_CODEC_FLAG_QSCALE;
        codec->global_quality = 7 * FF_QP2LAMBDA;
    } else {
        codec->bit_rate = std::int64_t{count} * 2 * std::min(rate_, 48000); // If it is lossy.
    }
    codec->flags |= AV_CODEC_FLAG_BITEXACT;
    if ((container_.flags & AVFMT_GLOBALHEADER) != 0) {
        codec->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    }

    // Opus's mapping family 255 is channels without a meaning (RFC 7845).
    AVDictionary* options = nullptr;
    if (isDiscreteOpus) {
        av_dict_set(&options, "mapping_family", "255", 0);
    }
    const int status = avcodec_open2(codec.get(), &codec_, &options);
    av_dict_free(&options);
    ffmpeg::check(status, failure);

    // Family 2 is the same streams, known to be ACN and SN3D (RFC 8486). FFmpeg 5.1 only reads it.
    constexpr int familyByte = 18;
    if (isDiscreteOpus && channels_.isAmbisonic && codec->extradata_size > familyByte) {
        codec->extradata[familyByte] = 2;
    }
    return codec;
}

} // namespace scenesound::core
