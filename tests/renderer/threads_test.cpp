#include "renderer/dsp/crew.h"
#include "tests/support/formulas.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

TEST_SUITE_BEGIN("threaded");

TEST_CASE("a crew does each part of each round once, and its helpers do take parts")
{
    constexpr std::size_t parts = 16;
    std::array<int, parts> timesDone{};
    std::atomic<int> byHelpers = 0;
    Crew crew(3, "crew", [&](std::size_t part, std::size_t member) {
        ++timesDone.at(part);
        byHelpers += member > 0 ? 1 : 0;
    });

    crew.begin(parts);
    while (byHelpers == 0) {
        std::this_thread::yield();
    }
    crew.finish();

    for (int round = 1; round < 1000; ++round) {
        crew.begin(parts);
        crew.finish();
    }
    CHECK(std::ranges::count(timesDone, 1000) == parts);
}

TEST_CASE_FIXTURE(Studio, "any number of threads gives the same samples")
{
    // Voices start, end, leave the range and change rank, and one clip is streamed.
    settings.world.media.largestCachedClip = 300'000;
    scratch.writeWave("long.wav", {noise(3, 44100, 1)});
    const std::array clips{"tone.wav", "pair.wav", "long.wav", "ramp.wav", "steady.wav"};

    std::string scene;
    std::size_t index = 0;
    for (const Vector3& way : formula::spiral(150)) {
        const Vector3 listener(0, 0, 10);
        const double period = 0.2 + 0.01 * static_cast<double>(index % 40);
        scene += loopingSound(clips.at(index++ % clips.size()), "intensity 0.1") +
                 animation("Sound.location", period, {listener + 2 * way, listener + 11 * way});
    }

    for (const OutputLayout& layout : {layoutNamed("stereo").value(), layoutNamed("7.1.4").value(),
                                       OutputLayout(BinauralOutput{.filteredVoices = 8})}) {
        settings.mix.layout = layout;
        settings.mix.threads = 1;
        const std::vector<Signal> alone = renderChannels(scene, 0.3);
        CHECK(alone[0].rms() > 0.01);

        for (const std::size_t threads : {2U, 5U}) {
            settings.mix.threads = threads;
            CHECK(std::ranges::equal(renderChannels(scene, 0.3), alone, {}, &Signal::samples,
                                     &Signal::samples));
        }
    }
}

TEST_SUITE_END();

} // namespace scenesound::core::test
