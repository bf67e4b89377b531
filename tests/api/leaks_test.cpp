#include "tests/support/hosts.h"
#include "tests/support/studio.h"

#include <malloc.h>

#ifdef SCENESOUND_HAS_SANITIZERS
#include <sanitizer/allocator_interface.h>
#endif

namespace scenesound::core::test {

namespace {

double heapBytesInUse()
{
#ifdef SCENESOUND_HAS_SANITIZERS
    return static_cast<double>(__sanitizer_get_current_allocated_bytes());
#else
    return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd);
#endif
}

/// Over 1,000 cycles, once pools have had 200 to fill. The least that a cycle can leak is 8 bytes.
void checkNothingLeaks(const std::function<void()>& cycle)
{
    const auto bytesAfter = [&cycle](int cycles) {
        for (int count = 0; count < cycles; ++count) {
            cycle();
        }
        return heapBytesInUse();
    };
    const double before = bytesAfter(200);
    CHECK(bytesAfter(1000) - before < 8 * 1000);
}

/// Keeps hold of all that a real one would.
class WatchingRenderer : public scenesound::Renderer {
public:
    void attachToScene(const scenesound::Scene& scene) override
    {
        for (const PlacedNode& placed : scene.shown()) {
            subscriptions_.push_back(placed.node.watch([this](std::string_view) { ++changes; }));
        }
    }

    void renderFrame() override { ++frames; }
    void detachFromScene() override { subscriptions_.clear(); }

    int changes = 0;
    int frames = 0;

private:
    std::vector<Subscription> subscriptions_;
};

const std::string movingPair = loopingSound("pair.wav", "maxFront 50 maxBack 50 location 0 0 9") +
                               animation("Sound.location", 1, {{-1, 0, 9}, {1, 0, 9}});

} // namespace

TEST_CASE_FIXTURE(
    Studio,
    "1,000 cycles of attaching and detaching the sound system leak nothing, with either back end")
{
    for (const char* name : {"native", "openal"}) {
        Diagnostics diagnostics;
        const std::unique_ptr<BackEnd> backEnd = backEndNamed(name)(settings.mix);
        World world(scratch.writeScene(movingPair), settings.world, diagnostics, backEnd.get());
        Mixer& mixer = backEnd->mixer();
        std::vector<float> block(mixer.samplesPerBlock());

        std::int64_t steps = 0;
        checkNothingLeaks([&] {
            for (int step = 0; step < 3; ++step) {
                world.advanceTo(settings.mix.format.startOf(++steps));
            }
            world.soundSystem().detachFromScene();
            while (mixer.renderedBlocks() < backEnd->plannedBlocks()) {
                mixer.render(block);
            }
            world.soundSystem().attachToScene(world.scene());
            world.soundSystem().renderFrame();
        });
        CHECK(mixer.hasSounded());
    }
}

TEST_CASE_FIXTURE(Studio, "1,000 cycles of attaching and detaching a host's renderer leak nothing")
{
    scenesound::Engine engine(scratch.writeScene(movingPair), offlineSettings());
    const auto renderer = std::make_shared<WatchingRenderer>();
    std::vector<float> samples;
    samples.reserve(4096);

    checkNothingLeaks([&] {
        engine.attach(renderer);
        engine.advanceTo(engine.time() + 0.002);
        engine.detach(*renderer);
        engine.advanceTo(engine.time() + 0.002);
        samples.resize(engine.readyFrames());
        engine.render(samples);
    });
    CHECK(renderer->frames == 1200);
    CHECK(renderer->changes >= 1200);
}

TEST_CASE("sources that come and go take no more memory as time passes")
{
    const CHost host;
    std::array<float, 256> samples{};

    // Dead nodes are collected in batches, so it is the low points that must not rise.
    const auto leastBytesOver = [&](int cycles) {
        double least = never;
        for (int count = 0; count < cycles; ++count) {
            const scenesound_source source = host.addTone(440);
            must(scenesound_source_play(source));
            must(scenesound_render(host.engine, samples.data(), samples.size()));
            must(scenesound_source_destroy(source));
            least = std::min(least, heapBytesInUse());
        }
        return least;
    };
    leastBytesOver(1000);
    const double before = leastBytesOver(1000);
    leastBytesOver(1000);
    CHECK(leastBytesOver(1000) - before < 8 * 2000);
}

} // namespace scenesound::core::test
