#include "tests/benchmarks/stopwatch.h"
#include "tests/benchmarks/swarm.h"
#include "tests/support/process.h"

#include <benchmark/benchmark.h>

#include <chrono>

namespace scenesound::core::test {
namespace {

constexpr double soundtrackSeconds = 10;

ProcessResult runOrSkip(const std::vector<std::string>& arguments, benchmark::State& state)
{
    ProcessResult result = runScenesound(arguments);
    if (result.status != 0) {
        state.SkipWithError(result.errors.c_str());
    }
    return result;
}

/// Returns how many times real time that is, from the command's start to its exit.
double bakeSwarm(std::size_t sources, const std::filesystem::path& file, benchmark::State& state)
{
    ScratchDirectory scratch;
    const std::filesystem::path scene = Swarm(sources).writeScene(scratch);

    const auto start = std::chrono::steady_clock::now();
    runOrSkip({"bake", scene, "-o", file, "--duration", std::to_string(soundtrackSeconds),
               "--threads", "2"},
              state);
    return soundtrackSeconds /
           std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Two soundtracks are played in real time by turns, under a head that turns at 400 degrees a
/// second.
void bakeAndPlay(benchmark::State& state, const std::string& extension)
{
    constexpr int turns = 5;

    while (state.KeepRunning()) {
        ScratchDirectory scratch;
        const auto poses = scratch.write("poses.csv", "0,0\n100,40000");
        const std::array files{scratch / ("few" + extension), scratch / ("many" + extension)};
        state.counters["bake_26_x_real_time"] = bakeSwarm(26, files[0], state);
        state.counters["bake_2600_x_real_time"] = bakeSwarm(2600, files[1], state);

        std::array<std::vector<double>, 2> seconds;
        std::size_t peakBytes = 0;
        for (std::size_t turn = 0; turn < turns * files.size(); ++turn) {
            const ProcessResult result = runOrSkip({"play", "--soundtrack", files.at(turn % 2),
                                                    "--tracker", poses, "--device", "none"},
                                                   state);
            seconds.at(turn % 2).push_back(result.processorSeconds);
            peakBytes = std::max(peakBytes, result.peakBytes);
        }
        state.counters["play_26_per_cent_of_core"] = 100 * medianOf(seconds[0]) / soundtrackSeconds;
        state.counters["play_2600_over_26"] = medianOf(seconds[1]) / medianOf(seconds[0]);
        state.counters["play_MB"] = static_cast<double>(peakBytes) / 1e6;
    }
}

BENCHMARK_CAPTURE(bakeAndPlay, sss, ".sss")->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(bakeAndPlay, fifthOrder, ".wav")->Iterations(1)->Unit(benchmark::kSecond);

} // namespace

} // namespace scenesound::core::test
