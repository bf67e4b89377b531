#include "renderer/media/ffmpeg_log.h"
#include "renderer/output/audio_file_writer.h"
#include "tests/support/process.h"
#include "tests/support/scratch_directory.h"

#include <benchmark/benchmark.h>

namespace scenesound::core::test {
namespace {

/// The peak memory of the whole command while it renders all of a stereo FLAC clip.
double megabytesToRender(int clipSeconds, benchmark::State& state)
{
    ScratchDirectory scratch;
    {
        const Signal second = sine(220, 2, 44100);
        AudioFileWriter writer(scratch / "long.flac", 44100, channelsOf(StereoOutput()));
        for (int done = 0; done < clipSeconds; ++done) {
            writer.write(second.samples);
        }
        writer.finish();
    }
    const auto scene = scratch.writeScene(R"(Sound { source AudioClip { url "long.flac" } })");
    std::filesystem::create_symlink("/dev/null", scratch / "nowhere.wav");

    const ProcessResult result =
        runScenesound({"render", scene, "-o", scratch / "nowhere.wav", "--time-origin", "load"});
    if (result.errors.find(": " + std::to_string(clipSeconds)) == std::string::npos) {
        state.SkipWithError(result.errors.c_str());
    }
    return static_cast<double>(result.peakBytes) / 1e6;
}

void renderLongClip(benchmark::State& state)
{
    silenceFfmpegLog();
    while (state.KeepRunning()) {
        const double second = megabytesToRender(1, state);
        const double hour = megabytesToRender(3600, state);
        state.counters["MB_for_a_second"] = second;
        state.counters["MB_for_an_hour"] = hour;
        state.counters["ratio"] = hour / second;
    }
}

BENCHMARK(renderLongClip)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace scenesound::core::test
