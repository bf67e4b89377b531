#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/outputs.h"
#include "apps/scenesound/written_sound.h"
#include "renderer/engine/silence_watch.h"
#include "renderer/output/audio_file_writer.h"
#include "renderer/soundtrack/playlist.h"

#include <cmath>

namespace scenesound::core::app {
namespace {

void requireOwnOutput(const RenderCommand& command)
{
    if (lowerCase(command.output.extension().string()) == ".sss") {
        throw ArgumentError("a .sss file is written by 'scenesound bake'");
    }
    if (const auto& playlist = command.scene.engine.mix.playlist) {
        for (const Soundtrack& soundtrack : playlist->soundtracks()) {
            if (std::error_code ignored; equivalent(soundtrack.path, command.output, ignored)) {
                throw ArgumentError("the output would overwrite the soundtrack " +
                                    inQuotes(soundtrack.path.native()));
            }
        }
    }
}

/// Returns the highest magnitude of any sample.
float renderAll(Engine& engine, AudioFileWriter& writer, SilenceWatch& silence,
                std::optional<double> duration, std::int64_t firstFrame)
{
    const std::size_t channels = engine.mixer().channels().size();
    LoopSeam seam(channels, engine.mixer().format().rate, firstFrame,
                  engine.lengthInFrames().value_or(0) - firstFrame);
    std::size_t samplesToSkip = static_cast<std::size_t>(firstFrame) * channels;
    std::vector<float> joined;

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

        joined.assign(samples.begin(), samples.end());
        seam.join(joined);
        const std::size_t skipped = std::min(samplesToSkip, joined.size());
        samplesToSkip -= skipped;
        writer.write(std::span(joined).subspan(skipped));
        progress.show(engine.mixer().format().startOf(engine.mixer().renderedBlocks()), duration);
    }
    return peak;
}

} // namespace

void run(const RenderCommand& command)
{
    EngineSettings settings = command.scene.engine;
    const double rate = settings.mix.format.rate;
    const std::int64_t firstFrame = std::llround(command.loopStart * rate);
    requireOwnOutput(command);

    // Only the sum of the shares may be limited.
    const bool isShard = !settings.world.sound.shard.isWhole();
    settings.mix.hasLimiter = settings.mix.hasLimiter && !isShard;

    StreamFiles streams(command.scene.outputStreams, settings);
    Warnings warnings(command.scene.isStrict);
    Engine engine(command.scene.file, settings, warnings.diagnostics());
    warnings.finishLoading();
    checkShard(engine, settings);

    catchInterrupts();
    AudioFileWriter writer(command.output, static_cast<int>(rate), engine.mixer().channels());
    SilenceWatch silence(engine.world(), settings.mix.propagation);
    const float peak = renderAll(engine, writer, silence, settings.duration, firstFrame);
    engine.mixer().reportTrouble(warnings.diagnostics());
    writer.finish();
    streams.finish();

    engine.world().media().reportTrouble(warnings.diagnostics());
    if (peak == 0 && command.scene.outputStreams.empty() && !command.scene.file.empty() &&
        !isShard) {
        silence.explain();
    }
    if (isShard && peak > 1 && lowerCase(command.output.extension().string()) != ".wav") {
        warnings.diagnostics().warn(
            {}, "this share passes full scale, and may be clipped; a .wav file holds it whole");
    }

    const double seconds =
        static_cast<double>(engine.lengthInFrames().value_or(0) - firstFrame) / rate;
    WrittenSound{seconds, engine.ending(), peak, engine.mixer().deepestLimiting()}.report(
        command.output);
}

} // namespace scenesound::core::app
