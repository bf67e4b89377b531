#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/head_arguments.h"
#include "apps/scenesound/outputs.h"
#include "apps/scenesound/typed_commands.h"
#include "renderer/engine/silence_watch.h"
#include "renderer/output/speaker_check.h"
#include "renderer/soundtrack/soundtrack_player.h"
#include "services/cluster/stream_sender.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core::app {
namespace {

ReopeningDevice openFor(const OutputLayout& layout, DeviceSettings settings)
{
    settings.channels = channelsOf(layout);
    return openSoundDevice(std::move(settings));
}

StreamSender senderFor(const std::vector<StreamTarget>& targets, const DeviceSettings& device)
{
    return StreamSender(
        {targets, device.rate.value_or(StreamFormat().rate), device.latency, tell, isInterrupted});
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

void testSpeakers(const SpeakerTestCommand& command, AudioDevice& device, int rate)
{
    const OutputChannels channels = channelsOf(command.layout);
    const SpeakerCheck check(command.layout, rate);
    catchInterrupts();

    const std::size_t speakers = check.channels().size();
    const double duration =
        command.duration.value_or(static_cast<double>(speakers) * SpeakerCheck::turnDuration);
    auto samplesLeft = static_cast<std::size_t>(std::llround(duration * rate)) * channels.size();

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

EngineSettings liveSettingsOf(const PlayCommand& command, const AudioDevice& device, int rate)
{
    EngineSettings settings = command.scene.engine;
    settings.mix.format.rate = rate;
    settings.goLive(device.latency());
    return settings;
}

/// `prepareDevice` is called once the scene is loaded.
void playScene(const PlayCommand& command, EngineSettings settings, AudioDevice& device,
               const std::function<void(Engine&)>& prepareDevice)
{
    StreamFiles streams(command.scene.outputStreams, settings);
    Warnings warnings(command.scene.isStrict);
    Engine engine(command.scene.file, settings, warnings.diagnostics());
    warnings.finishLoading();
    checkShard(engine, settings);

    catchInterrupts();
    note("playing " + nameOfPlayed(command.scene) + "; Ctrl-C stops");
    prepareDevice(engine);

    // A listener who hears nothing should not have to wait for the end to learn why.
    constexpr double patience = 3;
    SilenceWatch silence(engine.world(), settings.mix.propagation);
    bool hasExplained = !command.scene.outputStreams.empty() || command.scene.file.empty() ||
                        !settings.world.sound.shard.isWhole();
    const auto explainIfSilent = [&] {
        if (!engine.mixer().hasSounded() && !std::exchange(hasExplained, true)) {
            silence.explain();
        }
    };

    const BlockFormat& format = settings.mix.format;
    const double start = static_cast<double>(engine.firstFrame()) / format.rate;
    TypedCommands typed(settings.mix);
    Progress progress;
    engine.play(device, [&] {
        const double played = start + format.startOf(engine.mixer().renderedBlocks());
        progress.show(played, settings.duration);
        typed.follow(played);
        engine.world().media().reportTrouble(warnings.diagnostics());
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

void playOnDevice(const PlayCommand& command)
{
    ReopeningDevice device = openFor(command);
    playScene(command, liveSettingsOf(command, device, device.rate()), device, [](Engine& engine) {
        if (const std::size_t channels = engine.mixer().channels().size(); channels > 2) {
            note("the device must be set up for " + std::to_string(channels) +
                 " channels, or some are lost; --test-speakers checks that");
        }
    });
}

void playOnReceivers(const PlayCommand& command)
{
    StreamSender sender = senderFor(command.targets, command.device);
    EngineSettings settings = liveSettingsOf(command, sender, sender.rate());
    if (!settings.world.sound.shard.isWhole()) {
        sender.joinShards(command.scene.file, settings);
    }

    playScene(command, settings, sender, [&sender](Engine& engine) {
        sender.startAt(engine.firstFrame());
        if (engine.firstFrame() > 0) {
            note("joining the other shards " +
                 toText(static_cast<double>(engine.firstFrame()) / sender.rate()) +
                 " s into the scene");
        }
    });
}

} // namespace

void run(const SpeakerTestCommand& command)
{
    if (command.targets.empty()) {
        ReopeningDevice device = openFor(command.layout, command.device);
        testSpeakers(command, device, device.rate());
    } else {
        StreamSender sender = senderFor(command.targets, command.device);
        testSpeakers(command, sender, sender.rate());
    }
}

void run(const PlayCommand& command)
{
    if (command.targets.empty()) {
        playOnDevice(command);
    } else {
        playOnReceivers(command);
    }
}

} // namespace scenesound::core::app
