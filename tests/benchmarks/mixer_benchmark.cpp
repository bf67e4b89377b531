#include "renderer/engine/world.h"
#include "renderer/native/native_renderer.h"
#include "tests/benchmarks/openal_mixer.h"
#include "tests/benchmarks/stopwatch.h"

#include <benchmark/benchmark.h>
#include <hwy/targets.h>

namespace scenesound::test {
namespace {

class TimedRenderer : public NativeRenderer {
public:
    using NativeRenderer::NativeRenderer;

    void processUpdate() override
    {
        planning.time([this] { NativeRenderer::processUpdate(); });
    }

    Stopwatch planning;
};

/// The product, from the scene's events to the limited mix, with a stopwatch on each part.
class OwnMixer {
public:
    explicit OwnMixer(const std::filesystem::path& scene)
        : world_(scene, {}, diagnostics_, &renderer_), block_(renderer_.mixer().samplesPerBlock())
    {
    }

    void renderBlocks(std::int64_t count)
    {
        Mixer& mixer = renderer_.mixer();
        for (std::int64_t done = 0; done < count; ++done) {
            while (renderer_.plannedBlocks() <= mixer.renderedBlocks()) {
                stepping_.time([&] { world_.advanceTo(mixer.format().startOf(++steps_)); });
            }
            mixing_.time([&] { mixer.render(block_); });
        }
    }

    void resetStopwatches() { mixing_ = stepping_ = renderer_.planning = {}; }

    [[nodiscard]] double audioThreadSeconds() const { return mixing_.seconds(); }
    [[nodiscard]] double backEndSeconds() const
    {
        return mixing_.seconds() + renderer_.planning.seconds();
    }
    [[nodiscard]] double wholeSeconds() const { return mixing_.seconds() + stepping_.seconds(); }
    [[nodiscard]] std::size_t voices() { return renderer_.mixer().voiceCount(); }

private:
    Diagnostics diagnostics_;
    TimedRenderer renderer_{{}};
    World world_;
    std::vector<float> block_;
    std::int64_t steps_ = 0;
    Stopwatch stepping_;
    Stopwatch mixing_;
};

/// The two mixers take turns, half a second of sound each, so that they meet the same machine.
void compareWithOpenAl(benchmark::State& state, std::int64_t disabledTargets)
{
    constexpr std::int64_t blocksPerTurn = 94;
    const BlockFormat format;
    const Swarm swarm(static_cast<std::size_t>(state.range(0)));
    ScratchDirectory scratch;

    hwy::DisableTargets(disabledTargets);
    OwnMixer own(swarm.writeScene(scratch));
    own.renderBlocks(blocksPerTurn); // Until the first sound of every source has arrived.
    own.resetStopwatches();

    OpenAlMixer openAl(swarm, format);
    Stopwatch openAlMixing;
    std::vector<float> block(2 * format.frames);
    std::int64_t blocks = 0;

    while (state.KeepRunning()) {
        own.renderBlocks(blocksPerTurn);
        for (std::int64_t done = 0; done < blocksPerTurn; ++done) {
            openAl.moveTo(format.startOf(blocks++));
            openAlMixing.time([&] { openAl.render(block); });
        }
    }
    if (own.voices() != swarm.flights.size() || openAl.playingSources() != swarm.flights.size()) {
        state.SkipWithError("not every voice was playing");
    }

    const double voiceSeconds = static_cast<double>(swarm.flights.size()) * format.startOf(blocks);
    state.counters["openal_voices"] = voiceSeconds / openAlMixing.seconds();
    state.counters["own_voices"] = voiceSeconds / own.backEndSeconds();
    state.counters["x_audio_thread"] = openAlMixing.seconds() / own.audioThreadSeconds();
    state.counters["x_back_end"] = openAlMixing.seconds() / own.backEndSeconds();
    state.counters["x_with_scene"] = openAlMixing.seconds() / own.wholeSeconds();
    state.SetLabel(kernels().name);
    hwy::DisableTargets(0);
}

void withBothSizes(benchmark::internal::Benchmark* run)
{
    run->Arg(256)->Arg(1024)->Iterations(20)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(compareWithOpenAl, widest, 0)->Apply(withBothSizes);
BENCHMARK_CAPTURE(compareWithOpenAl, without_avx512, HWY_AVX3 | HWY_AVX3_DL)->Apply(withBothSizes);

} // namespace
} // namespace scenesound::test
