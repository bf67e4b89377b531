#include "tests/support/formulas.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

const std::string workedExample =
    "intensity 0.9 location 1 2 1 direction 1 0 2 minBack 2 minFront 6 maxBack 4 maxFront 12";

} // namespace

TEST_CASE_FIXTURE(Studio, "the worked example has gain 0.1349 at the default viewpoint")
{
    for (const std::size_t frames : {17U, 256U, 2048U}) {
        settings.mix.format.frames = frames;
        CHECK(steadyGain(loopingSound("steady.wav", workedExample)) == gainOf(0.1349));
    }
}

TEST_CASE_FIXTURE(
    Studio, "a default Sound is at 0, -10 and -20 dB from 1, 5.5 and 10 m, and silent from 10.1 m")
{
    for (const auto& [distance, level] : {std::pair{0.0, 0.0}, {1, 0}, {5.5, -10}, {10, -20}}) {
        placeListener(0, distance * 0.6, distance * -0.8);
        CHECK(decibels(steadyGain(loopingSound("steady.wav"))) == Near{level, 0.05});
    }
    placeListener(0, 0, 10.1);
    CHECK(render(loopingSound("steady.wav"), 0.2).peak() == 0);
}

TEST_CASE_FIXTURE(Studio,
                  "the levels are the same under rotated and non-uniformly scaled Transforms")
{
    const Affine outer = Eigen::Translation3d(3, -2, 1) *
                         Eigen::AngleAxisd(0.7, Vector3(1, 2, 3).normalized()) *
                         Eigen::Scaling(2.0, 0.5, 3.0);
    const Affine frame =
        outer * Eigen::AngleAxisd(2, Vector3::UnitX()) * Eigen::Scaling(-1.0, 1.5, 1.0);

    const auto gainAt = [&](const Vector3& local, const std::string& fields) {
        const Vector3 listener = frame * local;
        placeListener(listener.x(), listener.y(), listener.z());
        return steadyGain(
            "Transform { translation 3 -2 1 rotation 1 2 3 0.7 scale 2 0.5 3 children "
            "Transform { rotation 1 0 0 2 scale -1 1.5 1 children " +
            loopingSound("steady.wav", fields) + " } }");
    };

    const Vector3 direction = Vector3(2, -1, 2) / 3;
    CHECK(gainAt({0, 0, 10}, workedExample) == gainOf(0.1349));
    CHECK(gainAt(direction, "") == gainOf(1));
    CHECK(decibels(gainAt(5.5 * direction, "")) == Near{-10, 0.05});
    CHECK(gainAt(10 * direction, "") == gainOf(0.1));
    CHECK(gainAt(10.1 * direction, "") == 0);
}

TEST_CASE_FIXTURE(Studio, "the level follows the ellipsoids at every angle")
{
    for (const double angle : {0.0, 0.5, std::numbers::pi / 2, 2.5, std::numbers::pi}) {
        placeListener(4 * std::sin(angle), 0, 4 * std::cos(angle));
        const double expected = formula::attenuation(4, formula::radius(2, 1, std::cos(angle)),
                                                     formula::radius(20, 5, std::cos(angle)));
        CHECK(steadyGain(loopingSound(
                  "steady.wav", "minFront 2 minBack 1 maxFront 20 maxBack 5")) == gainOf(expected));
    }
}

TEST_CASE_FIXTURE(Studio, "degenerate ellipsoids and values out of range get a sensible reading")
{
    placeListener(0, 0, 5.5);
    CHECK(steadyGain(loopingSound("steady.wav", "minBack 0")) == gainOf(std::pow(10, -0.5)));
    CHECK(steadyGain(loopingSound("steady.wav", "minBack 0 direction 1 0 0")) ==
          gainOf(std::pow(10, -0.55)));
    CHECK(steadyGain(loopingSound("steady.wav", "minFront 10 minBack 10")) == gainOf(1));
    CHECK(steadyGain("Transform { scale 1 0 1 children " + loopingSound("steady.wav") + "}") == 0);

    CHECK(steadyGain(loopingSound("steady.wav", "minFront 99 intensity 300 direction 0 0 0")) ==
          gainOf(1));
    CHECK(warnings == Containing{"minFront 99 is out of range; 10 is used"});
    CHECK(warnings == Containing{"intensity 300 is out of range; 1 is used"});
    CHECK(warnings == Containing{"direction has no length"});
}

TEST_CASE_FIXTURE(
    Studio, "quadratic falloff applies only where the inner radius is under a tenth of the outer")
{
    settings.world.sound.falloff = Falloff::Quadratic;
    placeListener(0, 0, 5.5);
    CHECK(decibels(steadyGain(loopingSound("steady.wav"))) == Near{-10, 0.05});
    CHECK(decibels(steadyGain(loopingSound("steady.wav", "maxFront 19 maxBack 19"))) ==
          Near{20 * (0.75 * 0.75 - 1), 0.05});
}

TEST_CASE_FIXTURE(Studio, "intensity and the clip's gain multiply, and a negative gain inverts")
{
    CHECK(steadyGain(waitingSound("steady.wav", ambient + "intensity 0.5",
                                  "loop TRUE gain -1.5")) == -0.75);
}

TEST_CASE_FIXTURE(Studio, "stereo follows the standard's pan law in the listener's own frame")
{
    settings.mix.layout = StereoOutput();
    const auto checkPan = [&](const std::string& scene, std::array<double, 2> expected) {
        const std::vector<Signal> channels = renderChannels(scene, 0.1);
        CHECK(channels[0].at(0.09) / 0.5 == Near{expected[0], 1e-4});
        CHECK(channels[1].at(0.09) / 0.5 == Near{expected[1], 1e-4});
    };
    const auto soundAt = [](const std::string& location) {
        return loopingSound("steady.wav", farReaching + "location " + location);
    };

    checkPan(soundAt("0 0 0"), {0.75, 0.75});
    checkPan(soundAt("-3 0 10"), {1, 0});
    checkPan(soundAt("3 7 6"), formula::pan({3, 0, -4}));
    checkPan(soundAt("3 0 14"), formula::pan({3, 0, -4}));
    checkPan(soundAt("0 5 10"), {0.75, 0.75});
    checkPan(soundAt("0 0 10"), {0.75, 0.75});
    checkPan(soundAt("0 0 0") + "Viewpoint { orientation 0 1 0 1.5707963 }", {0, 1});
    checkPan(
        soundAt("0 0 0") +
            "Transform { scale 9 1 1 rotation 0 1 0 0.5 children Viewpoint { position 1 0 9 } }",
        formula::pan({-1, 0, -1}));
    checkPan(loopingSound("steady.wav", ambient + "location 9 0 10"), {0.75, 0.75});
}

} // namespace scenesound::core::test
