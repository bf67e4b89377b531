#include "tests/support/paths.h"
#include "tests/support/prediction.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

class CorpusScene : public Studio {
public:
    std::vector<Signal> hear(std::string_view name, double duration)
    {
        settings.mix.layout = StereoOutput();
        return renderFile(sharedDirectory() / "corpus" / name, duration);
    }

    static std::vector<Signal> media(std::string_view name)
    {
        return readMedia(sharedDirectory() / "corpus" / name);
    }
};

const doctest::skip withoutCorpus(lacksSharedFiles());

/// A source at `offset` from the listener, whose axis is +Z, with minFront 1 and maxFront 30.
double gainOfLongFront(const Vector3& offset)
{
    return formula::attenuation(offset.norm(), 1,
                                formula::radius(30, 10, -offset.normalized().z()));
}

} // namespace

TEST_CASE_FIXTURE(CorpusScene, "corpus: a Sound's location is animated" * withoutCorpus)
{
    const formula::Path path =
        formula::polyline({{0, {-5, 0, -10}}, {2.5, {5, 0, -10}}, {5, {-5, 0, -10}}});
    const PredictedSource music{media("castle-demo-models/sound/intro_music_mono.ogg")[0], path,
                                [&](double time) { return gainOfLongFront(path(time)); }, 0.5};
    checkLevels(hear("castle-demo-models/sound/sound_location_animate.x3dv", 6),
                predict({music}, 6));
}

TEST_CASE_FIXTURE(CorpusScene, "corpus: a clip's gain is animated" * withoutCorpus)
{
    const PredictedSource howl{media("castle-demo-models/sound/werewolf_howling.wav")[0],
                               [](double) { return Vector3(0, 0, -10); },
                               [](double time) { return 0.1 * std::abs(1 - time / 2.5); }, 1,
                               false};
    checkLevels(hear("castle-demo-models/sound/audioclip_gain_animate.x3dv", 5),
                predict({howl}, 5));
}

TEST_CASE_FIXTURE(CorpusScene, "corpus: two clips come from data: urls" * withoutCorpus)
{
    const double outer = 30;
    checkLevels(hear("castle-demo-models/x3d/data_uri.x3dv", 3),
                predict({standingSource(media("castle-demo-models/sound/intro_music_mono.ogg")[0],
                                        {0, 0, -10}, 1, outer),
                         standingSource(media("castle-demo-models/sound/werewolf_howling.wav")[0],
                                        {0, 0, -10}, 1, outer)},
                        3));
}

TEST_CASE_FIXTURE(CorpusScene, "corpus: footsteps loop without a direction" * withoutCorpus)
{
    PredictedSource steps =
        standingSource(media("xj3d/parsetest/sound/Footsteps.wav")[0], {0, 0, -10}, 1, 10000);
    steps.isDelayed = false;
    checkLevels(hear("xj3d/parsetest/sound/loop.x3dv", 5), predict({steps}, 5));
}

TEST_CASE_FIXTURE(CorpusScene,
                  "corpus: a turning Sound with minBack 0 is heard while it faces the listener" *
                      withoutCorpus)
{
    // Its axis is +Y, tipped 1.54 radians towards +Z and then turned once in 30 s.
    placeListener(0, 0, 3);
    const auto gain = [](double time) {
        return formula::attenuation(
            3, 0, formula::radius(10, 0.5, std::sin(1.54) * std::cos(6.28 * time / 30)));
    };
    const std::vector<Signal> heard = hear("freewrl/tests/50.wrl", 5);
    checkLevels(heard, predict({{media("freewrl/tests/helpers/Checkin2.wav")[0],
                                 [](double) { return Vector3(0, 0, -3); }, gain}},
                               3.25));
    CHECK(gain(3.5) == 0);
    CHECK(heard[0].between(3.5, 5).peak() == 0);
}

TEST_CASE_FIXTURE(CorpusScene, "corpus: a mummy breathes within an LOD" * withoutCorpus)
{
    const Vector3 offset(0, 0.5, -10);
    PredictedSource breath = standingSource(
        media("xite-library/Examples/ICTS/stage/mummy_breath.wav")[0], offset, 2, 20);
    breath.gain = [&](double) { return 0.2 * formula::attenuation(offset.norm(), 2, 20); };
    const std::vector<Signal> inView = hear("xite-library/Examples/ICTS/stage/mummy_snd.x3d", 4);

    // It only breathes while the listener looks away. When it is seen, it moans too.
    settings.world.listener =
        Eigen::Translation3d(0, 0, 10) * Eigen::AngleAxisd(std::numbers::pi, Vector3::UnitY());
    const std::vector<Signal> unseen = hear("xite-library/Examples/ICTS/stage/mummy_snd.x3d", 4);
    checkLevels(unseen, predict({breath}, 4));
    CHECK(inView[0].rms() > 2 * unseen[0].rms());

    placeListener(0, 0.5, 19.999);
    CHECK(hear("xite-library/Examples/ICTS/stage/mummy_snd.x3d", 1)[0].peak() == 0);
}

TEST_CASE_FIXTURE(CorpusScene,
                  "corpus: a Sound is moved, turned and stretched all at once" * withoutCorpus)
{
    // The Transform's animated fields are read from a second copy of the scene, stepped by hand.
    constexpr double duration = 8;
    constexpr double stepsPerSecond = 2000;
    const std::string_view name = "white_dune/docs/typical_vrml_examples/sound_transform.wrl";
    Diagnostics diagnostics;
    World world(sharedDirectory() / "corpus" / name, {}, diagnostics, nullptr);
    const Node& transform = *world.scene().mainScope().find("Transform1");

    std::vector<std::pair<double, Vector3>> offsets;
    std::vector<double> gains;
    for (int step = 0; step <= duration * stepsPerSecond; ++step) {
        world.advanceTo(step / stepsPerSecond);
        const Vector3 offset = toVector(*transform.find<Tuple>("translation")) - Vector3(0, 0, 10);
        const Vector3 unturned = toRotation(*transform.find<Tuple>("rotation")).inverse() * offset;
        offsets.emplace_back(step / stepsPerSecond, offset);
        gains.push_back(formula::attenuation(
            unturned.cwiseQuotient(toVector(*transform.find<Tuple>("scale"))).norm(), 1, 10));
    }

    const auto stepAt = [&](double time) {
        return static_cast<std::size_t>(std::max(time, 0.0) * stepsPerSecond);
    };
    const auto path = [&](double time) {
        const auto& [start, from] = offsets.at(stepAt(time));
        return Vector3(from + (time - start) * stepsPerSecond *
                                  (offsets.at(stepAt(time) + 1).second - from));
    };
    const PredictedSource bubbles{media("white_dune/docs/typical_vrml_examples/bubble.wav")[0],
                                  path, [&](double time) { return gains.at(stepAt(time)); }};
    checkLevels(hear(name, duration), predict({bubbles}, duration));
}

} // namespace scenesound::core::test
