#pragma once

#include "renderer/media/ffmpeg.h"
#include "strategies/channel_layout.h"

#include <cmath>

/// What the decoding of files and of live streams share.
namespace scenesound::core::ffmpeg {

inline constexpr std::string_view conversionFailure = "its samples cannot be converted";

/// Throws an Error with the bare cause.
Owner<AVCodecContext> openDecoder(const AVStream& stream);

ChannelLayout speakersOf(const AVChannelLayout& stated);

/// Into that layout, and the format and rate that `output` states. It follows a change of the
/// input's format. Throws an Error with the bare cause.
void convert(SwrContext& converter, const AVFrame& input, const AVChannelLayout& layout,
             AVFrame& output);

/// A float can hold anything.
inline float sanitized(float sample)
{
    constexpr float loudest = 1e4F;
    return std::abs(sample) <= loudest ? sample : 0;
}

} // namespace scenesound::core::ffmpeg
