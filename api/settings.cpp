#include "api/settings.h"

#include "api/errors.h"
#include "renderer/extensions/plugin_loader.h"
#include "renderer/layout/layout_choice.h"
#include "renderer/soundtrack/playlist.h"

#include <set>

namespace scenesound::detail {

namespace {

void checkCount(std::string_view name, std::size_t value, double most)
{
    checked(name, static_cast<double>(value), 1, most);
}

template <typename Stream, typename Function>
void checkStreams(const std::vector<Stream>& streams, Function Stream::*function)
{
    std::set<std::string> identifiers;
    for (const Stream& stream : streams) {
        checkCount("a stream's channels", stream.channels, core::mostGraphChannels);
        if (stream.identifier.empty() || !identifiers.insert(stream.identifier).second ||
            !(stream.*function)) {
            throw core::ArgumentError("a stream needs a function, and an identifier of its own");
        }
    }
}

core::MixSettings toMixSettings(const Settings& settings)
{
    checkCount("blockFrames", settings.blockFrames, 16384);
    checkCount("threads", settings.threads, 1024);
    checkPropagation(settings.propagation);
    checked("the crossfade", static_cast<double>(settings.crossfade), 0, 44100);

    core::MixSettings mix;
    mix.format.frames = settings.blockFrames;
    mix.layout = core::LayoutChoice{.name = settings.layout,
                                    .panner = settings.panner,
                                    .hrtf = settings.hrtf}
                     .resolve();
    mix.propagation = settings.propagation;
    mix.hasLimiter = settings.hasLimiter;
    mix.threads = settings.threads;
    if (!settings.soundtracks.empty()) {
        mix.playlist = core::Playlist::open(settings.soundtracks);
        mix.playlist->loops = settings.loopsSoundtracks;
        mix.playlist->crossfade = settings.crossfade;
    }
    return mix;
}

core::WorldSettings toWorldSettings(const Settings& settings)
{
    // Deeper than this, the stack would run out.
    checkCount("limits.nesting", settings.limits.nesting, 4000);
    checkCount("limits.expansionDepth", settings.limits.expansionDepth, 500);
    checkCount("limits.fileMebibytes", settings.limits.fileMebibytes, 1e6);
    checkCount("limits.scriptMebibytes", settings.limits.scriptMebibytes, 1e6);
    checked("limits.scriptSeconds", settings.limits.scriptSeconds, 0, 1e6);
    checkCount("maxVoices", settings.maxVoices.value_or(1), 1e19);
    checkCount("limits.graphMebibytes", settings.limits.graphMebibytes, 1e6);
    checkStreams(settings.inputStreams, &InputStream::read);
    checkStreams(settings.outputStreams, &OutputStream::write);
    for (const InputStream& stream : settings.inputStreams) {
        checked("a stream's rate", stream.rate, 4000, 768000);
    }

    core::WorldSettings world;
    world.limits = settings.limits;
    world.urls.searchDirectories = settings.searchDirectories;
    world.urls.allowsNetwork = settings.allowsNetwork;
    world.media.soundFont = settings.soundFont;
    world.media.inputs.allowsMicrophone = settings.allowsMicrophone;
    world.media.inputs.streams = settings.inputStreams;
    world.sound.outputStreams = settings.outputStreams;
    world.sound.falloff = settings.falloff;
    world.sound.maxVoices = settings.maxVoices;
    world.viewpoint = settings.viewpoint;
    return world;
}

} // namespace

core::EngineSettings toEngineSettings(const Settings& settings)
{
    core::EngineSettings result;
    result.world = toWorldSettings(settings);
    result.mix = toMixSettings(settings);

    Extensions extensions = settings.extensions;
    for (const std::filesystem::path& plugin : settings.plugins) {
        core::loadPlugin(plugin, extensions);
    }
    result.extend(extensions, settings.backEnd, settings.split);
    result.track(settings.tracker);

    if (settings.output != Output::Offline) {
        result.useRealClock();
        result.goLive(toDeviceSettings(settings).latency);
    }
    return result;
}

void checkPropagation(const Propagation& propagation)
{
    checked("the speed of sound", propagation.speedOfSound, 1, 1e9);
    checked("the temperature", propagation.air.temperature, -50, 60);
    checked("the humidity", propagation.air.humidity, 0, 100);
    checked("the rays a second", propagation.raysPerSecond, 1e4, 1e9);
}

core::DeviceSettings toDeviceSettings(const Settings& settings)
{
    core::DeviceSettings device;
    device.name = settings.device;
    device.latency = checked("the latency", settings.latency, 0.01, 5);
    if (settings.rate != 0) {
        device.rate = static_cast<int>(checked("the rate", settings.rate, 4000, 768000));
    }
    return device;
}

} // namespace scenesound::detail
