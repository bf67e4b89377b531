#include "renderer/acoustics/acoustics.h"
#include "renderer/native/native_renderer.h"
#include "tests/acoustics/buildings.h"
#include "tests/support/allocation_counter.h"

#include <thread>

namespace scenesound::core::test {
namespace {

/// Sounds that cross the two rooms side by side, each a little softer than the one before.
std::string crowdInTwoRooms(int count)
{
    std::string sounds;
    for (int index = 0; index < count; ++index) {
        sounds += loopingSound("tone.wav",
                               farReaching + "intensity " + std::to_string(std::pow(0.7, index)) +
                                   " location 0 1.5 " + std::to_string(0.3 * index - 3));
    }
    return twoRooms() + "DEF Crowd Transform { children [" + sounds + "] }" +
           animation("Crowd.translation", 2, {{-4, 0, 0}, {4, 0, 0}, {-4, 0, 0}});
}

/// A world on the native back end, whose tracing can be watched.
class WatchedWorld {
public:
    WatchedWorld(AcousticStudio& studio, const std::string& nodes)
        : renderer_(studio.settings.mix),
          world_(studio.scratch.writeScene(nodes), studio.settings.world, diagnostics_, &renderer_)
    {
    }

    void runTo(double time)
    {
        while (mixer().format().startOf(steps_) < time) {
            world_.advanceTo(mixer().format().startOf(++steps_));
        }
    }

    [[nodiscard]] NativeRenderer& renderer() { return renderer_; }
    [[nodiscard]] Mixer& mixer() { return renderer_.mixer(); }
    [[nodiscard]] double rays() const
    {
        return static_cast<double>(renderer_.acoustics()->rayCount());
    }

private:
    Diagnostics diagnostics_;
    NativeRenderer renderer_;
    World world_;
    std::int64_t steps_ = 0;
};

} // namespace

TEST_CASE_FIXTURE(AcousticStudio,
                  "tracing keeps to its budget, and gives the loudest sources most of it")
{
    propagation().raysPerSecond = 3e4;
    placeListener(3, 1.5, -1);
    WatchedWorld world(*this, crowdInTwoRooms(16));
    world.runTo(1);
    const double raysBefore = world.rays();
    world.runTo(4);
    CHECK(world.rays() - raysBefore == Near{3 * 3e4, 0.03 * 3 * 3e4});

    std::map<std::uint64_t, std::uint64_t> traces;
    for (const auto& ticket : world.renderer().acoustics()->tickets()) {
        traces[ticket->soundId()] = ticket->traced().revision();
    }
    REQUIRE(traces.size() == 16);
    CHECK(traces[1] > traces[6]);
    CHECK(traces[6] > traces[16]);
    CHECK(traces[16] > 1);
}

TEST_CASE_FIXTURE(AcousticStudio, "a scene that stands still costs no more rays")
{
    placeListener(3, 1.5, -1);
    WatchedWorld world(*this, twoRooms() + soundAt({-4, 1.5, -3}, "tone.wav"));
    world.runTo(0.1);
    const double raysBefore = world.rays();
    world.runTo(1);
    CHECK(raysBefore > 0);
    CHECK(world.rays() == raysBefore);
}

TEST_CASE_FIXTURE(AcousticStudio, "without the acoustics no shape is looked at")
{
    propagation() = {};
    WatchedWorld world(*this, twoRooms() + soundAt({-4, 1.5, -3}, "tone.wav"));
    world.runTo(0.1);
    CHECK(world.renderer().acoustics() == nullptr);
}

TEST_CASE_FIXTURE(AcousticStudio,
                  "renders among shapes repeat to the bit, with any number of threads" *
                      doctest::test_suite("threaded"))
{
    propagation().raysPerSecond = 2e5;
    settings.mix.format.rate = 16000;
    placeListener(3, 1.5, -1);
    send("0.1:Door.rotation=0 1 0 -0.5");
    const Signal first = render(crowdInTwoRooms(16), 0.3);
    settings.mix.threads = 3;

    CHECK(first.rms() > 0.01);
    CHECK(render(crowdInTwoRooms(16), 0.3).samples == first.samples);
}

TEST_CASE_FIXTURE(AcousticStudio, "the audio thread neither allocates nor frees among shapes" *
                                      doctest::test_suite("threaded"))
{
    settings.mix.layout = layoutNamed("binaural-lite").value();
    send("0.2:Aside.set_bind=TRUE");
    send("0.3:Crowd.children=[]");
    WatchedWorld world(*this,
                       "Viewpoint { position 3 1.5 -1 } DEF Aside Viewpoint { position -3 1 0 }" +
                           crowdInTwoRooms(2));
    world.runTo(0.6);

    std::vector<float> samples(world.mixer().samplesPerBlock());
    const AllocationCounter counter(Mixer::threadName);
    std::size_t counted = 0;
    std::thread([&] {
        pthread_setname_np(pthread_self(), Mixer::threadName);
        while (world.mixer().renderedBlocks() < world.renderer().plannedBlocks()) {
            world.mixer().render(samples);
        }
        counted = AllocationCounter::count();
    }).join();

    CHECK(counted == 0);
    CHECK(world.mixer().hasSounded());
    CHECK(world.mixer().voiceCount() == 0);
}

TEST_CASE_FIXTURE(AcousticStudio, "shards that hear a moving door add up to the whole")
{
    propagation().hasReverberation = false;
    settings.mix.format.rate = 16000;
    placeListener(3, 1.5, 2.5);
    const std::string scene = twoRooms() + soundAt({-4, 1.5, 2.5}, "tone.wav") +
                              soundAt({-2, 1, 0}, "pair.wav") +
                              animation("Door.translation", 1, {{0.1, 0, 3.05}, {0.1, 0, 1}});
    const Signal whole = render(scene, 0.5);

    settings.world.sound.shard = {0, 2};
    Signal sum = render(scene, 0.5);
    settings.world.sound.shard = {1, 2};
    std::ranges::transform(render(scene, 0.5).samples, sum.samples, sum.samples.begin(),
                           std::plus());
    CHECK(sum.largestDifference(whole) < 1e-5);
}

} // namespace scenesound::core::test
