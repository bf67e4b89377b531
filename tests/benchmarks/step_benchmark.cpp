#include "renderer/engine/engine.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/support/scratch_directory.h"

#include <benchmark/benchmark.h>

namespace scenesound::core::test {
namespace {

/// A Sound that moves among silent shapes, all children of one group.
class Crowd {
public:
    explicit Crowd(int shapes)
    {
        std::string scene = "Group { children [\n";
        for (int index = 0; index < shapes; ++index) {
            scene += "Transform { translation " + std::to_string(index) +
                     " 0 0 children Shape { geometry Box {} } }\n";
        }
        scene += R"(
            DEF Carrier Transform {
                children Sound { maxFront 50 maxBack 50 source AudioClip { url "noise.wav" loop TRUE } }
            } ] }
            DEF Clock TimeSensor { loop TRUE cycleInterval 4 }
            DEF Path PositionInterpolator { key [0 0.5 1] keyValue [-20 0 0, 20 0 0, -20 0 0] }
            ROUTE Clock.fraction_changed TO Path.set_fraction
            ROUTE Path.value_changed TO Carrier.translation)";

        scratch_.writeWave("noise.wav", {noise(1, 44100, 1)});
        engine_.emplace(scratch_.writeScene(scene), EngineSettings(), diagnostics_);
    }

    /// Times the scene's events, the SoundTree and the planning, but not the mixing.
    void takeSteps(std::int64_t count)
    {
        Mixer& mixer = engine_->mixer();
        stepping.time([&] { engine_->planAhead(mixer.renderedBlocks() + count); });

        std::vector<float> block(mixer.samplesPerBlock());
        for (std::int64_t done = 0; done < count; ++done) {
            mixer.render(block);
        }
    }

    Stopwatch stepping;

private:
    ScratchDirectory scratch_;
    Diagnostics diagnostics_;
    std::optional<Engine> engine_;
};

void stepAmongSilentShapes(benchmark::State& state)
{
    constexpr std::int64_t stepsPerTurn = 200;
    Crowd few(100);
    Crowd many(100'000);
    while (state.KeepRunning()) {
        few.takeSteps(stepsPerTurn);
        many.takeSteps(stepsPerTurn);
    }

    const auto steps = static_cast<double>(stepsPerTurn * state.iterations());
    state.counters["ns_among_100"] = 1e9 * few.stepping.seconds() / steps;
    state.counters["ns_among_100000"] = 1e9 * many.stepping.seconds() / steps;
    state.counters["ratio"] = many.stepping.seconds() / few.stepping.seconds();
}

BENCHMARK(stepAmongSilentShapes)->Iterations(2000);

} // namespace
} // namespace scenesound::core::test
