#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/head_arguments.h"
#include "apps/scenesound/typed_commands.h"
#include "renderer/engine/silence_watch.h"
#include "renderer/output/reopening_device.h"
#include "renderer/output/speaker_check.h"
#include "renderer/soundtrack/soundtrack_player.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core::app {
namespace {

void warnOfDevice(const std::string& text)
{
    print({{}, 0, text}, "warning");
}

OpenedDevice openQuietly(const DeviceSettings& settings)
{
    const MutedSoundSystems muted;
    return openDevice(settings);
}

ReopeningDevice openFor(const OutputLayout& layout, DeviceSettings settings)
{
    settings.channels = channelsOf(layout);
    settings.report = warnOfDevice;
    return {settings, openQuietly};
}

/// The scene's file, or else the first soundtrack's.
std::string nameOfPlayed(const SceneOptions& scene)
{
    return scene.file.empty() ? scene.engine.mix.playlist->soundtracks().front().path : scene.file;
}

ReopeningDevice openFor(const PlayCommand& command)
{
    try {
        return openFor(command.scene.engine.mix.layout, command.device);
    } catch (const Error& error) {
        throw Error(std::string(error.what()) + ". To write the sound to a file instead: " +
                    "scenesound render " + (command.scene.file.empty() ? "--soundtrack " : "") +
                    nameOfPlayed(command.scene) + " -o sound.wav");
    }
}

} // namespace

void run(const SpeakerTestCommand& command)
{
    ReopeningDevice device = openFor(command.layout, command.device);
    const OutputChannels channels = channelsOf(command.layout);
    const SpeakerCheck check(command.layout, device.rate());
    catchInterrupts();

    const std::size_t speakers = check.channels().size();
    const double duration =
        command.duration.value_or(static_cast<double>(speakers) * SpeakerCheck::turnDuration);
    auto samplesLeft =
        static_cast<std::size_t>(std::llround(duration * device.rate())) * channels.size();

    for (std::size_t turn = 0; samplesLeft > 0 && !isInterrupted(); ++turn) {
        const std::size_t channel = check.channels()[turn % speakers];
        note("channel " + std::to_string(channel + 1) + ": " + channels.names[channel]);

        std::vector<float> samples = check.turnOf(channel);
        samples.resize(std::min(samples.size(), samplesLeft));
        samplesLeft -= samples.size();
        device.write(samples, channels.size());
    }
    device.drain();
}

void run(const PlayCommand& command)
{
    ReopeningDevice device = openFor(command);

    EngineSettings settings = command.scene.engine;
    settings.mix.format.rate = device.rate();
    settings.goLive(device.latency());

    StreamFiles streams(command.scene.outputStreams, settings);
    Warnings warnings(command.scene.isStrict);
    Engine engine(command.scene.file, settings, warnings.diagnostics());
    warnings.finishLoading();

    catchInterrupts();
    note("playing " + nameOfPlayed(command.scene) + "; Ctrl-C stops");
    if (const std::size_t channels = engine.mixer().channels().size(); channels > 2) {
        note("the device must be set up for " + std::to_string(channels) +
             " channels, or some are lost; --test-speakers checks that");
    }

    // A listener who hears nothing should not have to wait for the end to learn why.
    constexpr double patience = 3;
    SilenceWatch silence(engine.world(), settings.mix.propagation);
    bool hasExplained = !command.scene.outputStreams.empty() || command.scene.file.empty();
    const auto explainIfSilent = [&] {
        if (!engine.mixer().hasSounded() && !std::exchange(hasExplained, true)) {
            silence.explain();
        }
    };

    TypedCommands typed(settings.mix);
    Progress progress;
    engine.play(device, [&] {
        const double played = engine.mixer().format().startOf(engine.mixer().renderedBlocks());
        progress.show(played, settings.duration);
        typed.follow(played);
        engine.mixer().reportTrouble(warnings.diagnostics());
        if (played > patience) {
            explainIfSilent();
        } else if (!engine.mixer().hasSounded()) {
            silence.observe();
        }
        return isInterrupted();
    });

    streams.finish();
    engine.world().media().reportTrouble(warnings.diagnostics());
    engine.mixer().reportTrouble(warnings.diagnostics());
    explainIfSilent();

    reportTracker(settings);
    if (const SoundtrackPlayer* player = engine.mixer().soundtracks();
        player != nullptr && player->gaps() > 0) {
        note("gaps in the soundtrack: " + std::to_string(player->gaps()));
    }
}

} // namespace scenesound::core::app
