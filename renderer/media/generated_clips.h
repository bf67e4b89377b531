#pragma once

#include "renderer/media/clip.h"

namespace scenesound::core {

/// Nine months at 48 kHz: the length of a clip that is meant never to end.
inline constexpr std::int64_t endlessFrames = std::int64_t{1} << 40;

/// Those of sound that comes from no file. Of three, the last is the centre and no subwoofer.
ChannelLayout generatedChannels(std::size_t count);

/// A sine of amplitude 1 that starts upwards from 0.
std::shared_ptr<Clip> makeTone(double frequency, double rate);

/// White noise, even between -1 and 1. Each seed gives its own.
std::shared_ptr<Clip> makeNoise(std::uint64_t seed, double rate);

} // namespace scenesound::core
