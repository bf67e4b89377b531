#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "renderer/engine/silence_watch.h"

#include <cstdlib>
#include <utility>

namespace scenesound::app {
namespace {

OpenedDevice openDevice(const PlayCommand& command)
{
    // ALSA prints a page for each device that it tries in vain.
    std::optional<MutedErrorStream> muted;
    if (std::getenv("ALSOFT_LOGLEVEL") == nullptr) {
        muted.emplace();
    }

    try {
        return openOpenAlDevice(command.device);
    } catch (const Error& error) {
        throw Error(std::string(error.what()) + ". To write the sound to a file instead: " +
                    "scenesound render " + command.scene.file.string() + " -o sound.wav");
    }
}

} // namespace

void run(const PlayCommand& command)
{
    const auto [device, rate] = openDevice(command);

    EngineSettings settings = command.scene.engine;
    settings.native.format.rate = rate;
    settings.world.media.pacing = Pacing::RealTime;

    Warnings warnings(command.scene.isStrict);
    Engine engine(command.scene.file, settings, warnings.diagnostics());
    warnings.finishLoading();

    catchInterrupts();
    note("playing " + command.scene.file.string() + "; Ctrl-C stops");

    // A listener who hears nothing should not have to wait for the end to learn why.
    constexpr double patience = 3;
    SilenceWatch silence(engine.world(), settings.native.propagation);
    bool hasExplained = false;
    const auto explainIfSilent = [&] {
        if (!engine.mixer().hasSounded() && !std::exchange(hasExplained, true)) {
            silence.explain();
        }
    };

    Progress progress;
    engine.play(*device, [&] {
        const double played = engine.mixer().format().startOf(engine.mixer().renderedBlocks());
        progress.show(played, settings.duration);
        if (played > patience) {
            explainIfSilent();
        } else if (!engine.mixer().hasSounded()) {
            silence.observe();
        }
        return isInterrupted();
    });

    engine.world().media().reportTrouble(warnings.diagnostics());
    explainIfSilent();
}

} // namespace scenesound::app
