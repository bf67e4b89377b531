#include "renderer/engine/world.h"
#include "renderer/native/native_renderer.h"
#include "tests/benchmarks/bare_openal.h"
#include "tests/benchmarks/stopwatch.h"

#include <benchmark/benchmark.h>
#include <hwy/targets.h>

namespace scenesound::core::test {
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
    OwnMixer(const std::filesystem::path& scene, const MixSettings& settings)
        : renderer_(settings), world_(scene, {}, diagnostics_, &renderer_),
          block_(renderer_.mixer().samplesPerBlock())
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

    [[nodiscard]] const Stopwatch& audioThread() const { return mixing_; }
    [[nodiscard]] double backEndSeconds() const
    {
        return mixing_.seconds() + renderer_.planning.seconds();
    }
    [[nodiscard]] double wholeSeconds() const { return mixing_.seconds() + stepping_.seconds(); }
    [[nodiscard]] std::size_t voices() { return renderer_.mixer().voiceCount(); }

private:
    TimedRenderer renderer_;
    Diagnostics diagnostics_;
    World world_;
    std::vector<float> block_;
    std::int64_t steps_ = 0;
    Stopwatch stepping_;
    Stopwatch mixing_;
};

/// The two mixers take turns, half a second of sound each, so that they meet the same machine.
void compareWithOpenAl(benchmark::State& state, const char* layout, OpenAlMode mode)
{
    constexpr std::int64_t blocksPerTurn = 94;
    const BlockFormat format;
    const Swarm swarm(1024);
    ScratchDirectory scratch;

    hwy::DisableTargets(state.range(0) != 0 ? 0 : HWY_AVX3 | HWY_AVX3_DL);
    MixSettings settings;
    settings.layout = layoutNamed(layout).value();
    OwnMixer own(swarm.writeScene(scratch), settings);
    own.renderBlocks(blocksPerTurn); // Until the first sound of every source has arrived.
    own.resetStopwatches();

    BareOpenAl openAl(swarm, format, mode);
    Stopwatch openAlMixing;
    std::int64_t blocks = 0;

    // Other work on the machine slows OpenAL the more, which the fastest turns show the least.
    double fastestOwnTurn = never;
    double fastestOpenAlTurn = never;

    while (state.KeepRunning()) {
        const double ownBefore = own.backEndSeconds();
        own.renderBlocks(blocksPerTurn);
        fastestOwnTurn = std::min(fastestOwnTurn, own.backEndSeconds() - ownBefore);

        const double openAlBefore = openAlMixing.seconds();
        for (std::int64_t done = 0; done < blocksPerTurn; ++done) {
            openAl.moveTo(format.startOf(blocks++));
            openAlMixing.time([&] { openAl.render(); });
        }
        fastestOpenAlTurn = std::min(fastestOpenAlTurn, openAlMixing.seconds() - openAlBefore);
    }
    if (own.voices() != swarm.flights.size() || openAl.playingSources() != swarm.flights.size()) {
        state.SkipWithError("not every voice was playing");
    }

    const double voiceSeconds = static_cast<double>(swarm.flights.size()) * format.startOf(blocks);
    state.counters["openal_voices"] = voiceSeconds / openAlMixing.seconds();
    state.counters["own_voices"] = voiceSeconds / own.backEndSeconds();
    state.counters["x_audio_thread"] = openAlMixing.seconds() / own.audioThread().seconds();
    state.counters["x_back_end"] = openAlMixing.seconds() / own.backEndSeconds();
    state.counters["x_fastest_turns"] = fastestOpenAlTurn / fastestOwnTurn;
    state.counters["x_with_scene"] = openAlMixing.seconds() / own.wholeSeconds();
    state.counters["mix_mean_ms"] = 1000 * own.audioThread().mean();
    state.counters["mix_worst_ms"] = 1000 * own.audioThread().worst();
    state.SetLabel(kernels().name);
    hwy::DisableTargets(0);
}

void withAndWithoutAvx512(benchmark::internal::Benchmark* run)
{
    run->ArgName("avx512")->Arg(1)->Arg(0)->Iterations(20)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(compareWithOpenAl, stereo, "stereo", OpenAlMode::Stereo)
    ->Apply(withAndWithoutAvx512);
BENCHMARK_CAPTURE(compareWithOpenAl, surround, "7.1", OpenAlMode::Surround71)
    ->Apply(withAndWithoutAvx512);
BENCHMARK_CAPTURE(compareWithOpenAl, binaural, "binaural", OpenAlMode::Hrtf)
    ->Apply(withAndWithoutAvx512);
BENCHMARK_CAPTURE(compareWithOpenAl, lite, "binaural-lite", OpenAlMode::Hrtf)
    ->Apply(withAndWithoutAvx512);

} // namespace
} // namespace scenesound::core::test
