#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/written_sound.h"
#include "renderer/engine/silence_watch.h"
#include "renderer/output/audio_file_writer.h"

#include <cmath>

namespace scenesound::core::app {
namespace {

/// Returns the highest magnitude of any sample.
float renderAll(Engine& engine, AudioFileWriter& writer, SilenceWatch& silence,
                std::optional<double> duration)
{
    Progress progress;
    float peak = 0;
    for (auto samples = engine.render(); !samples.empty(); samples = engine.render()) {
        requireNoInterrupt();
        for (const float sample : samples) {
            peak = std::max(peak, std::abs(sample));
        }
        if (peak == 0) {
            silence.observe();
        }
        writer.write(samples);
        progress.show(engine.mixer().format().startOf(engine.mixer().renderedBlocks()), duration);
    }
    return peak;
}

} // namespace

void run(const RenderCommand& command)
{
    EngineSettings settings = command.scene.engine;
    const double rate = settings.mix.format.rate;

    StreamFiles streams(command.scene.outputStreams, settings);
    Warnings warnings(command.scene.isStrict);
    Engine engine(command.scene.file, settings, warnings.diagnostics());
    warnings.finishLoading();

    catchInterrupts();
    AudioFileWriter writer(command.output, static_cast<int>(rate), engine.mixer().channels());
    SilenceWatch silence(engine.world(), settings.mix.propagation);
    const float peak = renderAll(engine, writer, silence, settings.duration);
    engine.mixer().reportTrouble(warnings.diagnostics());
    writer.finish();
    streams.finish();

    engine.world().media().reportTrouble(warnings.diagnostics());
    if (peak == 0 && command.scene.outputStreams.empty() && !command.scene.file.empty()) {
        silence.explain();
    }

    const double seconds = static_cast<double>(engine.lengthInFrames().value_or(0)) / rate;
    WrittenSound{seconds, engine.ending(), peak, engine.mixer().deepestLimiting()}.report(
        command.output);
}

} // namespace scenesound::core::app
