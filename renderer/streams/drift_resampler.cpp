#include "renderer/streams/drift_resampler.h"

#include "renderer/media/ffmpeg.h"

extern "C" {
#include <libavutil/opt.h>
}

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace scenesound::core {

namespace {

constexpr std::string_view resamplingFailure = "its rate cannot be converted";

} // namespace

struct DriftResampler::Converter {
    ffmpeg::Owner<SwrContext> context;
};

DriftResampler::DriftResampler(int inputRate, int outputRate, std::size_t channels)
    : converter_(std::make_unique<Converter>()), channels_(channels)
{
    AVChannelLayout layout{};
    layout.order = AV_CHANNEL_ORDER_UNSPEC;
    layout.nb_channels = static_cast<int>(channels);

    SwrContext* context = nullptr;
    ffmpeg::check(swr_alloc_set_opts2(&context, &layout, AV_SAMPLE_FMT_FLT, outputRate, &layout,
                                      AV_SAMPLE_FMT_FLT, inputRate, 0, nullptr),
                  resamplingFailure);
    converter_->context = ffmpeg::own(context);

    // With an exact ratio, or none, the first change of speed would rebuild the filter and click.
    av_opt_set_int(context, "flags", SWR_FLAG_RESAMPLE, 0);
    av_opt_set_int(context, "exact_rational", 0, 0);
    av_opt_set_int(context, "linear_interp", 1, 0);
    reset();
}

DriftResampler::~DriftResampler() = default;

std::span<const float> DriftResampler::process(std::span<const float> interleaved, double speed)
{
    constexpr int distance = 1 << 24;
    constexpr double mostChange = 0.1;
    SwrContext* context = converter_->context.get();
    const double change = std::clamp(1 - speed, -mostChange, mostChange);
    swr_set_compensation(context, static_cast<int>(std::lround(change * distance)), distance);

    const auto frames = static_cast<int>(interleaved.size() / channels_);
    if (frames == 0) {
        return {};
    }
    const int room = std::max(swr_get_out_samples(context, frames), 0) + 1;
    output_.resize(static_cast<std::size_t>(room) * channels_);

    const auto* input = reinterpret_cast<const std::uint8_t*>(interleaved.data());
    auto* output = reinterpret_cast<std::uint8_t*>(output_.data());
    const int made = swr_convert(context, &output, room, &input, frames);
    ffmpeg::check(made, resamplingFailure);
    return std::span(output_).first(static_cast<std::size_t>(made) * channels_);
}

double DriftResampler::held() const
{
    constexpr std::int64_t ticksPerSecond = 10'000'000;
    return static_cast<double>(swr_get_delay(converter_->context.get(), ticksPerSecond)) /
           ticksPerSecond;
}

void DriftResampler::reset()
{
    ffmpeg::check(swr_init(converter_->context.get()), resamplingFailure);
}

} // namespace scenesound::core
