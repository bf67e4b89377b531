#pragma once

#include <scenesound/settings.h>

#include <tuple>

namespace scenesound::detail {

/// Every field of Settings, in its order. A program that was built against an earlier release has
/// only the first so many.
inline constexpr std::tuple settingsFields{
    &Settings::output,
    &Settings::device,
    &Settings::latency,
    &Settings::rate,
    &Settings::blockFrames,
    &Settings::layout,
    &Settings::panner,
    &Settings::hrtf,
    &Settings::backEnd,
    &Settings::propagation,
    &Settings::falloff,
    &Settings::hasLimiter,
    &Settings::split,
    &Settings::maxVoices,
    &Settings::threads,
    &Settings::viewpoint,
    &Settings::searchDirectories,
    &Settings::soundFont,
    &Settings::allowsNetwork,
    &Settings::limits,
    &Settings::extensions,
    &Settings::plugins,
    &Settings::onWarning,
    &Settings::onPrint,
    &Settings::allowsMicrophone,
    &Settings::inputStreams,
    &Settings::outputStreams,
    &Settings::tracker,
    &Settings::soundtracks,
    &Settings::loopsSoundtracks,
    &Settings::crossfade,
};

/// In bytes, from the start of Settings.
template <typename Field>
std::size_t offsetOf(Field Settings::*field)
{
    const Settings settings;
    return static_cast<std::size_t>(reinterpret_cast<const char*>(&(settings.*field)) -
                                    reinterpret_cast<const char*>(&settings));
}

/// The caller's settings, with the default for each field that its release did not have. `size` is
/// that of its Settings, and no byte beyond is read. Throws an Error for that of a later release.
Settings completeSettings(const Settings& given, std::size_t size);

} // namespace scenesound::detail
