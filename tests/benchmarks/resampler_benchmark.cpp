#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/resampler.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/support/signal.h"

#include <benchmark/benchmark.h>

#include <array>

namespace scenesound::core::test {
namespace {

/// What a block costs at ratios that need a low-pass filter, over its cost from 44.1 to 48 kHz.
void resampleAtHigherRatios(benchmark::State& state)
{
    constexpr std::array ratios{44100.0 / 48000, 1.1, 2.0};
    const Signal input = noise(1, 1024, 1);
    AlignedBuffer output(256);
    std::array<Stopwatch, ratios.size()> stopwatches;

    while (state.KeepRunning()) {
        for (std::size_t index = 0; index < ratios.size(); ++index) {
            const Resampler& resampler = Resampler::forRatio(ratios.at(index));
            stopwatches.at(index).time([&] {
                for (int block = 0; block < 1000; ++block) {
                    resampler.process({input.samples}, {block / 1000.0, ratios.at(index)}, output);
                }
            });
        }
    }
    state.counters["cost_at_1.1"] = stopwatches[1].seconds() / stopwatches[0].seconds();
    state.counters["cost_at_2"] = stopwatches[2].seconds() / stopwatches[0].seconds();
}

BENCHMARK(resampleAtHigherRatios)->Iterations(200)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace scenesound::core::test
