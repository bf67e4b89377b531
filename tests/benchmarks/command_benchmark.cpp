#include "renderer/engine/engine.h"
#include "tests/benchmarks/bare_openal.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/support/process.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>

namespace scenesound::core::test {
namespace {

constexpr double renderedSeconds = 10;
constexpr int commandRounds = 5;

template <typename Work>
double wallSecondsOf(const Work& work)
{
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// A swarm's scene, and the times of the runs of the command that have rendered it.
class TimedScene {
public:
    explicit TimedScene(const Swarm& swarm, std::size_t threads = 1, const char* backEnd = "native")
        : scene_(swarm.writeScene(scratch_)), threads_(threads), backEnd_(backEnd)
    {
    }

    /// From the start of the process to its exit, by the clock on the wall.
    void render()
    {
        runs_.push_back(wallSecondsOf([this] {
            const ProcessResult result =
                runScenesound({"render", scene_, "-o", scratch_ / "out.wav", "--duration",
                               toText(renderedSeconds), "--threads", std::to_string(threads_),
                               "--backend", backEnd_});
            if (result.status != 0) {
                throw std::runtime_error(result.errors);
            }
        }));
    }

    [[nodiscard]] double seconds() const { return medianOf(runs_); }

    /// Renders it within this process, for the time of each block with its step of the scene.
    void reportBlocks(benchmark::State& state, const std::string& name) const
    {
        EngineSettings settings;
        settings.mix.threads = threads_;
        settings.duration = renderedSeconds;
        Diagnostics diagnostics;
        Engine engine(scene_, settings, diagnostics);

        // The first call takes several steps, and starts every voice.
        const double first = wallSecondsOf([&] { engine.render(); });
        Stopwatch blocks;
        for (bool hasMore = true; hasMore;) {
            blocks.add(wallSecondsOf([&] { hasMore = !engine.render().empty(); }));
        }
        state.counters[name + "_first_ms"] = 1000 * first;
        state.counters[name + "_mean_ms"] = 1000 * blocks.mean();
        state.counters[name + "_worst_ms"] = 1000 * blocks.worst();
    }

private:
    ScratchDirectory scratch_;
    std::filesystem::path scene_;
    std::size_t threads_;
    const char* backEnd_;
    std::vector<double> runs_;
};

double secondsOfOpenAl(const Swarm& swarm)
{
    const BlockFormat format;
    BareOpenAl openAl(swarm, format, OpenAlMode::Stereo);
    Stopwatch mixing;
    for (std::int64_t block = 0; format.startOf(block) < renderedSeconds; ++block) {
        openAl.moveTo(format.startOf(block));
        mixing.time([&] { openAl.render(); });
    }
    return mixing.seconds();
}

void commandWithMovingSounds(benchmark::State& state)
{
    const Swarm swarm(1024);
    TimedScene oneThread(swarm);
    TimedScene twoThreads(swarm, 2);
    TimedScene tenfold(Swarm(10240));
    std::vector<double> openAl;

    while (state.KeepRunning()) {
        openAl.push_back(secondsOfOpenAl(swarm));
        oneThread.render();
        twoThreads.render();
        tenfold.render();
    }

    state.counters["voices"] = 1024 * renderedSeconds / oneThread.seconds();
    state.counters["x_openal"] = medianOf(openAl) / oneThread.seconds();
    state.counters["x_two_threads"] = oneThread.seconds() / twoThreads.seconds();
    state.counters["cost_of_tenfold"] = tenfold.seconds() / oneThread.seconds();
    oneThread.reportBlocks(state, "one");
    twoThreads.reportBlocks(state, "two");
    tenfold.reportBlocks(state, "tenfold");
}

void commandAmongDistantSounds(benchmark::State& state, bool listenerWalks)
{
    Swarm swarm(100);
    swarm.listenerWalks = listenerWalks;
    TimedScene alone(swarm);
    swarm.distantSounds = 9900;
    TimedScene amongDistant(swarm);

    while (state.KeepRunning()) {
        alone.render();
        amongDistant.render();
    }

    state.counters["cost"] = amongDistant.seconds() / alone.seconds();
    alone.reportBlocks(state, "alone");
    amongDistant.reportBlocks(state, "among");
}

void commandWithEachBackEnd(benchmark::State& state)
{
    const Swarm swarm(1024);
    TimedScene native(swarm);
    TimedScene openAl(swarm, 1, "openal");

    while (state.KeepRunning()) {
        native.render();
        openAl.render();
    }
    state.counters["cost_of_openal"] = openAl.seconds() / native.seconds();
}

void inRounds(benchmark::internal::Benchmark* run)
{
    run->Iterations(commandRounds)->Unit(benchmark::kSecond);
}

BENCHMARK(commandWithMovingSounds)->Apply(inRounds);
BENCHMARK(commandWithEachBackEnd)->Apply(inRounds);
BENCHMARK_CAPTURE(commandAmongDistantSounds, listener_stands, false)->Apply(inRounds);
BENCHMARK_CAPTURE(commandAmongDistantSounds, listener_walks, true)->Apply(inRounds);

} // namespace
} // namespace scenesound::core::test
