#include "renderer/extensions/public_space.h"
#include "tests/acoustics/partitions.h"
#include "tests/support/hosts.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

/// After so long that sound has come from the origin to the default Viewpoint.
scenesound::Engine engineThatHasHeard(const std::filesystem::path& scene,
                                      const Propagation& propagation)
{
    Settings settings = offlineSettings();
    settings.propagation = propagation;
    scenesound::Engine engine(scene, settings);
    renderFor(engine, 0.1);
    return engine;
}

/// Steps and pulls in turn, and returns the last sample.
double lastPulledAfter(double duration, scenesound::Engine& engine)
{
    std::vector<float> block(480);
    for (auto step = std::lround(duration * 100); step > 0; --step) {
        engine.advanceTo(engine.time() + 0.01);
        engine.pull(block);
    }
    return block.back();
}

} // namespace

TEST_CASE_FIXTURE(Studio, "an engine reports the straight path and a lone wall's echo")
{
    const auto scene = scratch.writeScene(
        partitionAt("3.5 0 0", "1 200 200") +
        loopingSound("steady.wav", "intensity 0.5 minFront 1 minBack 1 maxFront 40 maxBack 40"));
    CHECK(engineThatHasHeard(scene, {}).paths().empty());

    const scenesound::Engine engine = engineThatHasHeard(scene, {.hasReflections = true});
    const std::vector<SoundPath> paths = engine.paths();
    const double inTheOpen = 0.5 * formula::attenuation(10, 1, 40);
    REQUIRE(paths.size() == 2);
    CHECK(engine.reverberationTimes().empty());

    CHECK(paths[0].soundId == engine.sounds().at(0).id);
    CHECK(paths[0].kind == SoundPath::Kind::Straight);
    CHECK(paths[0].points == std::vector<Vec3>{{0, 0, 0}, {0, 0, 10}});
    CHECK(paths[0].gain == gainOf(inTheOpen));

    CHECK(paths[1].kind == SoundPath::Kind::Reflected);
    REQUIRE(paths[1].points.size() == 3);
    CHECK((fromPublic(paths[1].points[1]) - Vector3(3, 0, 5)).norm() < 0.05);
    CHECK(paths[1].gain == gainOf(inTheOpen * std::sqrt(0.8) * 10 / std::hypot(10, 6), 0.5));
}

TEST_CASE_FIXTURE(Studio, "an engine reports the paths through a screen and over it")
{
    const auto scene = scratch.writeScene(partitionAt("0 -499 5", "1000 1000 0.01") +
                                          loopingSound("steady.wav", farReaching));
    const std::vector<SoundPath> paths = engineThatHasHeard(scene, {.hasOcclusion = true}).paths();
    REQUIRE(paths.size() == 2);

    CHECK(paths[0].kind == SoundPath::Kind::Through);
    CHECK(paths[0].gain == gainOf(throughPartition));
    CHECK(paths[1].kind == SoundPath::Kind::Bent);
    CHECK((fromPublic(paths[1].points.at(1)) - Vector3(0, 1, 5)).norm() < 0.2);
    CHECK(paths[1].gain == gainOf(overThinScreen(2 * std::hypot(5, 1) - 10), 0.5));
}

TEST_CASE_FIXTURE(Studio, "an engine reports Eyring's reverberation time for a room")
{
    const auto scene = scratch.writeScene(partitionAt("0 0 5", "12 10 14") +
                                          loopingSound("steady.wav", farReaching));
    const double meanFreePath = 4.0 * 12 * 10 * 14 / (2 * (12 * 10 + 10 * 14 + 14 * 12));
    const double eyring = 6 * std::log(10) * meanFreePath / formula::speedOfSound / -std::log(0.8);
    checkAll(engineThatHasHeard(scene, {.hasReverberation = true}).reverberationTimes(),
             std::vector(8, eyring), 0.15 * eyring);
}

TEST_CASE_FIXTURE(Studio, "occlusion can be switched on and off while an engine plays")
{
    Settings chosen = offlineSettings();
    chosen.output = Output::Pulled;
    scenesound::Engine engine(scratch.writeScene(partitionAt("0 0 5", "5000 5000 0.2") +
                                                 loopingSound("steady.wav", farReaching)),
                              chosen);
    CHECK(lastPulledAfter(0.2, engine) == gainOf(0.5));

    engine.setPropagation({.hasOcclusion = true});
    CHECK(lastPulledAfter(0.3, engine) == gainOf(0.5 * throughPartition, 0.2));
    CHECK(engine.paths().size() == 1);

    engine.setPropagation({});
    CHECK(lastPulledAfter(0.2, engine) == gainOf(0.5));
    CHECK(engine.paths().empty());
}

TEST_CASE_FIXTURE(Studio,
                  "each of the C settings' switches for the shapes gives what its C++ one does")
{
    const auto scene =
        scratch.writeScene(partitionAt("0 0 5", "12 10 14") + partitionAt("0 0 5", "4 4 0.2") +
                           loopingSound("tone.wav", "intensity 0.1 " + farReaching));
    for (const auto& [inC, inCpp] :
         {std::pair(&scenesound_settings::occlusion, &Propagation::hasOcclusion),
          {&scenesound_settings::reflections, &Propagation::hasReflections},
          {&scenesound_settings::reverberation, &Propagation::hasReverberation}}) {
        scenesound_settings given = CHost::usualSettings();
        given.scene = scene.c_str();
        given.*inC = 1;
        const Signal heard = CHost(given).render(0.15);

        Settings chosen = offlineSettings();
        chosen.hasLimiter = false;
        scenesound::Engine plain(scene, chosen);
        chosen.propagation.*inCpp = true;
        scenesound::Engine switched(scene, chosen);
        CHECK(heard.largestDifference(renderFor(switched, 0.15)) < 1e-5);
        CHECK(heard.largestDifference(renderFor(plain, 0.15)) > 1e-3);
    }
}

} // namespace scenesound::core::test
