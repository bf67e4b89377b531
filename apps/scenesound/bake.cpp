#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/written_sound.h"
#include "renderer/baking/baker.h"
#include "renderer/engine/silence_watch.h"

namespace scenesound::core::app {
namespace {

/// The size must be known before the start, so a first run finds the end. It writes nothing, and
/// gives no voice filters of its own.
WrittenSound findLength(const SceneOptions& scene)
{
    EngineSettings settings = scene.engine;
    std::get<BinauralOutput>(settings.mix.layout).filteredVoices = 0;
    settings.mix.propagation.hasAirAbsorption = false;

    Diagnostics ignored;
    Engine engine(scene.file, settings, ignored);
    Progress progress;
    while (!engine.lengthInFrames() && !engine.render().empty()) {
        requireNoInterrupt();
        progress.show(engine.mixer().format().startOf(engine.mixer().renderedBlocks()), {});
    }
    return {.seconds = static_cast<double>(*engine.lengthInFrames()) / SssHeader::rate,
            .ending = engine.ending()};
}

} // namespace

void run(const BakeCommand& command)
{
    catchInterrupts();
    EngineSettings settings = command.scene.engine;
    WrittenSound sound =
        settings.duration ? WrittenSound{*settings.duration} : findLength(command.scene);
    settings.duration = sound.seconds;
    sound.seconds -= command.bake.loopStart;

    Warnings warnings(command.scene.isStrict);
    Baker baker(command.scene.file, settings, command.bake, command.output, warnings.diagnostics());
    warnings.finishLoading();

    const SssHeader& header = baker.writer().header();
    note("baking " + toText(sound.seconds) + " s for " +
         std::to_string(header.orientations.size()) +
         " orientations: " + toSizeText(baker.writer().bytes()) + ", at " +
         toSizeText(header.frameSize() * SssHeader::rate) + " a second");

    Engine& engine = baker.engine();
    SilenceWatch silence(engine.world(), settings.mix.propagation);
    for (Progress progress; baker.advance();) {
        requireNoInterrupt();
        silence.observe();
        progress.show(engine.mixer().format().startOf(engine.mixer().renderedBlocks()),
                      settings.duration);
    }
    requireNoInterrupt();
    baker.finish();

    engine.world().media().reportTrouble(warnings.diagnostics());
    sound.peak = baker.peak();
    sound.deepestLimiting = baker.deepestLimiting();
    if (sound.peak == 0) {
        silence.explain();
    } else if (sound.peak > 1) {
        warnings.diagnostics().warn({}, "without the limiter, samples were cut off at full scale");
    }
    sound.report(command.output);
}

} // namespace scenesound::core::app
