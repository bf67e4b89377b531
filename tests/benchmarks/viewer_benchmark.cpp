#include "apps/viewer/viewer.h"
#include "tests/benchmarks/stopwatch.h"
#include "tests/benchmarks/swarm.h"
#include "tests/support/paths.h"
#include "tests/support/virtual_display.h"

#include <benchmark/benchmark.h>

namespace scenesound::core::test {

namespace {

/// Draws the village as fast as it goes, among 64 moving Sounds that either play or wait.
class FrameCounter {
public:
    explicit FrameCounter(bool isSounding)
    {
        std::string world = readFile(Swarm(64).writeScene(scratch_));
        world += "\nInline { url \"" + (scenesDirectory() / "village.wrl").string() + "\" }";
        options_.file = scratch_.write("world.wrl", world);
        options_.engine.world.listener = Affine(Eigen::Translation3d(0, 1.6, 10));

        // The village's own Sounds are softer, and get no voice.
        options_.engine.world.sound.maxVoices = isSounding ? 64 : 0;
    }

    void run()
    {
        constexpr double warmUp = 0.7;
        constexpr double duration = 2;

        view::Viewer viewer(options_);
        const view::Browser& browser = viewer.browser();
        viewer.runFrame();
        firstBytes = viewer.browser().picture().uploadedBytes();
        while (browser.engine().time() < warmUp) {
            viewer.runFrame();
        }

        const double start = browser.engine().time();
        double frames = 0;
        for (; browser.engine().time() < start + duration; ++frames) {
            viewer.runFrame();
        }
        rates.push_back(frames / (browser.engine().time() - start));
        laterBytes += viewer.browser().picture().uploadedBytes() - firstBytes;
        voices = std::ranges::count_if(browser.engine().sounds(), &std::string::empty,
                                       &SoundStatus::reason);
    }

    std::vector<double> rates; ///< Frames a second, of each run.
    std::size_t firstBytes = 0;
    std::size_t laterBytes = 0;
    std::ptrdiff_t voices = 0;

private:
    ScratchDirectory scratch_;
    view::ViewOptions options_;
};

void viewerWithSound(benchmark::State& state)
{
    setenv("ALSOFT_DRIVERS", "null", 1);
    VirtualDisplay::shared();
    FrameCounter silent(false);
    FrameCounter sounding(true);

    std::vector<double> ratios;
    while (state.KeepRunning()) {
        const bool isEven = ratios.size() % 2 == 0;
        (isEven ? silent : sounding).run();
        (isEven ? sounding : silent).run();
        ratios.push_back(sounding.rates.back() / silent.rates.back());
    }

    state.counters["voices"] = static_cast<double>(sounding.voices - silent.voices);
    state.counters["fps_silent"] = medianOf(silent.rates);
    state.counters["x_fps_with_sound"] = medianOf(ratios);
    state.counters["bytes_first_frame"] = static_cast<double>(sounding.firstBytes);
    state.counters["bytes_later"] = static_cast<double>(sounding.laterBytes);
}

BENCHMARK(viewerWithSound)->Iterations(31)->Unit(benchmark::kSecond);

} // namespace

} // namespace scenesound::core::test
