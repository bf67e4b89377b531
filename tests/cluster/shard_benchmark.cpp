#include "scenegraph/diagnostics.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/benchmarks/swarm.h"
#include "tests/support/process.h"
#include "tests/support/wave_file.h"

#include <benchmark/benchmark.h>

#include <array>

namespace scenesound::core::test {
namespace {

/// The runs of the command that have rendered one share of a scene.
struct TimedShare {
    std::string shard;
    std::vector<double> processorSeconds = {};
    Signal left = {};

    void render(const std::filesystem::path& scene, const std::filesystem::path& output)
    {
        const ProcessResult result = runScenesound(
            {"render", scene, "-o", output, "--duration", "10", "--no-limiter", "--shard", shard});
        if (result.status != 0) {
            throw Error(result.errors);
        }
        processorSeconds.push_back(result.processorSeconds);
        left = decodeWave(readFile(output)).front();
    }

    /// Each run is held against the one that was made beside it.
    [[nodiscard]] double costOver(const TimedShare& whole) const
    {
        std::vector<double> ratios;
        for (std::size_t run = 0; run < processorSeconds.size(); ++run) {
            ratios.push_back(processorSeconds[run] / whole.processorSeconds[run]);
        }
        return medianOf(ratios);
    }
};

void shardsOfMovingSounds(benchmark::State& state)
{
    ScratchDirectory scratch;
    const auto scene = Swarm(1024).writeScene(scratch);
    std::array<TimedShare, 4> shares{{{"1/2"}, {"1/1"}, {"2/2"}, {"1/8"}}};
    while (state.KeepRunning()) {
        for (TimedShare& share : shares) {
            share.render(scene, scratch / "share.wav");
        }
    }

    const auto& [first, whole, second, eighth] = shares;
    Signal sum = first.left;
    std::ranges::transform(sum.samples, second.left.samples, sum.samples.begin(), std::plus());

    state.counters["whole_s"] = medianOf(whole.processorSeconds);
    state.counters["first_of_two"] = first.costOver(whole);
    state.counters["second_of_two"] = second.costOver(whole);
    state.counters["one_of_eight"] = eighth.costOver(whole);
    state.counters["error_db"] = decibels(sum.largestDifference(whole.left) / whole.left.peak());
}

BENCHMARK(shardsOfMovingSounds)->Iterations(5)->Unit(benchmark::kSecond);

} // namespace
} // namespace scenesound::core::test
