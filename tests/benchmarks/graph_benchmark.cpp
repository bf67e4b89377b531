#include "renderer/engine/engine.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/support/graphs.h"
#include "tests/support/scratch_directory.h"

#include <benchmark/benchmark.h>

namespace scenesound::core::test {

namespace {

/// Renders a whole scene, steps and all, and times each block.
class TimedGraph {
public:
    explicit TimedGraph(const std::string& scene)
    {
        scratch_.writeWave("noise.wav", {noise(1, 48000, 1), noise(1, 48000, 2)});
        engine_.emplace(scratch_.writeScene(scene), EngineSettings(), diagnostics_);
    }

    void renderASecond()
    {
        for (std::size_t block = 0; block < BlockFormat().blocksIn(1); ++block) {
            blocks.time([this] { benchmark::DoNotOptimize(engine_->render().data()); });
        }
    }

    /// In real time.
    [[nodiscard]] double percentOfCore() const
    {
        return 100 * blocks.mean() / BlockFormat().duration();
    }

    Stopwatch blocks;

private:
    ScratchDirectory scratch_;
    Diagnostics diagnostics_;
    std::optional<Engine> engine_;
};

void convolveThreeSecondsInStereo(benchmark::State& state)
{
    const std::string response = floatsOf({noise(3, 48000, 3), noise(3, 48000, 4)});
    TimedGraph dry(heardDirectly(loopingClip("noise.wav")));
    TimedGraph wet(
        heardDirectly(nodeOver("Convolver", "normalize TRUE numberOfChannels 2 buffer " + response,
                               loopingClip("noise.wav"))));
    while (state.KeepRunning()) {
        dry.renderASecond();
        wet.renderASecond();
    }
    state.counters["percent_of_core"] = wet.percentOfCore();
    state.counters["percent_without"] = dry.percentOfCore();
    state.counters["worst_block_us"] = 1e6 * wet.blocks.worst();
}

void playSynthesisedVoices(benchmark::State& state)
{
    constexpr int voices = 100;
    std::string scene;
    for (int voice = 0; voice < voices; ++voice) {
        const std::string saw =
            oscillator(100 + voice, "periodicWave PeriodicWave { type \"SAWTOOTH\" }");
        scene += nodeOver("SpatialSound", "gain 0.01",
                          nodeOver("Gain", "gain 0.5", nodeOver("BiquadFilter", "", saw)));
    }

    TimedGraph choir(scene);
    while (state.KeepRunning()) {
        choir.renderASecond();
    }
    state.counters["voices_a_core"] = 100 * voices / choir.percentOfCore();
}

BENCHMARK(convolveThreeSecondsInStereo)->Iterations(60);
BENCHMARK(playSynthesisedVoices)->Iterations(10);

} // namespace

} // namespace scenesound::core::test
