// The functions of scenesound.h that concern an engine as a whole, and its scene's events.

#include "api/c/engine_table.h"
#include "renderer/engine/event_values.h"

#include <cstring>

using namespace scenesound;
using namespace scenesound::detail;

namespace {

/// A program that is older than the library has the first fields only. The rest are 0.
scenesound_settings completed(const scenesound_settings* given)
{
    constexpr std::size_t firstSize = offsetof(scenesound_settings, user_data) + sizeof(void*);

    scenesound_settings settings = scenesound_default_settings();
    if (given == nullptr) {
        return settings;
    }
    if (given->size < firstSize || given->size > sizeof settings) {
        throw Error(Error::Kind::Argument,
                    "the settings do not come from scenesound_default_settings(), or from that of "
                    "a later release");
    }
    std::memcpy(&settings, given, given->size);
    return settings;
}

std::string textOr(const char* text, const std::string& usual)
{
    return text != nullptr ? text : usual;
}

std::vector<std::filesystem::path> filesUpToNull(const char* const* names)
{
    std::vector<std::filesystem::path> files;
    for (; names != nullptr && *names != nullptr; ++names) {
        files.emplace_back(*names);
    }
    return files;
}

Settings toSettings(const scenesound_settings& given)
{
    // C lets any number stand in an enum.
    int output = 0;
    std::memcpy(&output, &given.output, sizeof output);

    Settings settings;
    settings.output = static_cast<Output>(static_cast<int>(checked("output", output, 0, 2)));
    settings.rate = given.rate;
    settings.layout = textOr(given.layout, settings.layout);
    settings.device = textOr(given.device, settings.device);
    settings.backEnd = textOr(given.back_end, settings.backEnd);
    settings.latency = given.latency != 0 ? given.latency : settings.latency;
    settings.propagation.hasDelay = given.no_delay == 0;
    settings.propagation.hasDoppler = given.no_doppler == 0;
    settings.hasLimiter = given.no_limiter == 0;
    settings.allowsNetwork = given.allow_network != 0;
    settings.propagation.hasAirAbsorption = given.air_absorption != 0;
    settings.propagation.hasOcclusion = given.occlusion != 0;
    settings.propagation.hasReflections = given.reflections != 0;
    settings.propagation.hasReverberation = given.reverberation != 0;
    settings.loopsSoundtracks = given.loop_soundtracks != 0;
    settings.soundtracks = filesUpToNull(given.soundtracks);
    settings.plugins = filesUpToNull(given.plugins);
    settings.tracker.address = textOr(given.tracker, settings.tracker.address);
    settings.tracker.axes = textOr(given.tracker_axes, settings.tracker.axes);
    settings.tracker.inverted = textOr(given.tracker_invert, settings.tracker.inverted);

    if (given.speed_of_sound != 0) {
        settings.propagation.speedOfSound = given.speed_of_sound;
    }
    if (given.max_voices != 0) {
        settings.maxVoices = given.max_voices;
    }
    if (given.on_warning != nullptr) {
        settings.onWarning = [given](const Message& message) {
            given.on_warning(message.format("warning").c_str(), given.user_data);
        };
    }
    return settings;
}

} // namespace

scenesound_result scenesound_create(const scenesound_settings* settings, scenesound_engine* engine)
{
    return guarded([&] {
        *required(engine, "engine") = {};
        const scenesound_settings given = completed(settings);
        const auto scene = given.scene != nullptr
                               ? std::optional<std::filesystem::path>(given.scene)
                               : std::nullopt;
        *engine = addEngine(std::make_shared<SharedEngine>(scene, toSettings(given)));
    });
}

scenesound_result scenesound_destroy(scenesound_engine engine)
{
    const scenesound_result result =
        withEngine(engine, [](SharedEngine& shared) { shared.requireNoCallback("destroying"); });
    return result == SCENESOUND_OK ? guarded([&] { removeEngine(engine); }) : result;
}

scenesound_result scenesound_start(scenesound_engine engine)
{
    return withEngine(engine, [](SharedEngine& shared) { shared.start(); });
}

scenesound_result scenesound_stop(scenesound_engine engine)
{
    return guarded([&] { findEngine(engine)->stop(); });
}

scenesound_result scenesound_advance_to(scenesound_engine engine, double time)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        if (shared.isStarted()) {
            throw Error(Error::Kind::State, "the engine is started, and runs by its own clock");
        }
        shared.requireNoCallback("stepping");
        shared.parts().advanceTo(time);
    });
}

scenesound_result scenesound_pull(scenesound_engine engine, float* samples, size_t frames)
{
    return pullFromEngine(engine, samples, frames);
}

scenesound_result scenesound_render(scenesound_engine engine, float* samples, size_t frames)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        shared.requireNoCallback("rendering");
        checked("frames", static_cast<double>(frames), 0, 1e12);
        const std::size_t channels = shared.parts().hosted().mixer().channels().size();
        shared.parts().render(
            {frames > 0 ? required(samples, "samples") : samples, frames * channels});
    });
}

scenesound_result scenesound_get_ready_frames(scenesound_engine engine, size_t* frames)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        shared.parts().requireOutput(true, "rendering");
        *required(frames, "frames") = shared.parts().hosted().readyFrames();
    });
}

scenesound_result scenesound_get_format(scenesound_engine engine, int* rate, size_t* channels)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        const core::Mixer& mixer = shared.parts().hosted().mixer();
        if (rate != nullptr) {
            *rate = static_cast<int>(mixer.format().rate);
        }
        if (channels != nullptr) {
            *channels = mixer.channels().size();
        }
    });
}

scenesound_result scenesound_get_time(scenesound_engine engine, double* time)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        *required(time, "time") = shared.parts().hosted().time();
    });
}

scenesound_result scenesound_get_output_delay(scenesound_engine engine, double* delay)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        *required(delay, "delay") = shared.parts().hosted().outputDelay().total();
    });
}

scenesound_result scenesound_get_underruns(scenesound_engine engine, size_t* count)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        *required(count, "count") = shared.parts().hosted().underruns();
    });
}

scenesound_result scenesound_send(scenesound_engine engine, const char* node, const char* field,
                                  const char* value)
{
    return withEngine(engine, [&](SharedEngine& shared) {
        const std::string_view text = required(value, "value");
        core::Node& target = shared.parts().link().find(required(node, "node"));
        shared.parts().send(target, required(field, "field"), [&](core::FieldType type) {
            return parseEventValue(text, type, target.scene().events().now(), target.scene());
        });
    });
}

scenesound_result scenesound_touch(scenesound_engine engine, const char* sensor)
{
    return withEngine(
        engine, [&](SharedEngine& shared) { shared.parts().touch(required(sensor, "sensor")); });
}

scenesound_result scenesound_watch(scenesound_engine engine, const char* node, const char* field,
                                   scenesound_event_callback callback,
                                   void* user_data) // NOLINT(readability-identifier-naming)
{
    const auto passOn = [callback, user_data](const Value& value, double time) {
        std::vector<const char*> strings(value.strings.size());
        std::ranges::transform(value.strings, strings.begin(),
                               [](const std::string& text) { return text.c_str(); });
        const scenesound_event event{time, value.numbers.data(), value.numbers.size(),
                                     strings.data(), strings.size()};
        callback(&event, user_data);
    };

    return withEngine(engine, [&](SharedEngine& shared) {
        shared.watch(required(node, "node"), required(field, "field"),
                     callback != nullptr ? SharedEngine::WatchCallback(passOn) : nullptr);
    });
}
