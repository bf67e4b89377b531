#include "tests/support/checks.h"
#include "tests/support/formulas.h"
#include "tests/support/hosts.h"

namespace scenesound::core::test {

TEST_CASE_FIXTURE(CHost, "each distance law gives the gain of its formula")
{
    const scenesound_source source = addSteady();
    const auto gainsAt = [&](std::initializer_list<double> distances) {
        std::vector<double> gains;
        for (const double distance : distances) {
            must(scenesound_source_set_position(source, 0, 0, -distance));
            gains.push_back(settle().front());
        }
        return gains;
    };

    checkAll(gainsAt({0.5, 4}), {1, 0.25});
    must(scenesound_source_set_inverse_law(source, 2, 3, 0.05, 1.5));
    checkAll(gainsAt({0.5, 1.9, 6, 30}),
             {1.5, 1 / (1 + 3 * -0.1 / 2), 1 / (1 + 3 * 4.0 / 2), 0.05});
    must(scenesound_source_set_clamped_inverse_law(source, 2, 1, 1, 10));
    checkAll(gainsAt({0.2, 5, 25}), {2, 0.4, 0.2});
    must(scenesound_source_set_linear_law(source, 2, 8));
    checkAll(gainsAt({1, 4, 11, 8}), {1, 0.75, 0, 0.25});
    must(scenesound_source_set_factor_law(source, 1, 0.05));
    checkAll(gainsAt({0.5, 11, 25}), {1, 0.5, 0});
    must(scenesound_source_set_no_law(source));
    checkAll(gainsAt({0, 30}), {1, 1});

    // The source faces away from the listener, and then towards it.
    must(scenesound_source_set_ellipsoids(source, 4, 1, 24, 6));
    checkAll(gainsAt({3, 7, -14}),
             {formula::attenuation(3, 1, 6), 0, formula::attenuation(14, 4, 24)});
}

TEST_CASE_FIXTURE(CHost, "a cone lowers any law by the angle off the source's direction")
{
    const scenesound_source source = addSteady();
    must(scenesound_source_set_position(source, 0, 0, 2));
    must(scenesound_source_set_cone(source, 60, 180, 0.2));

    std::vector<double> gains;
    for (const double turn : {20.0, 40.0, 80.0}) {
        must(scenesound_source_rotate(source, turn, 0, 1, 0));
        gains.push_back(settle().front());
    }
    checkAll(gains, {0.5, 0.5 * 0.6, 0.5 * 0.2});

    must(scenesound_source_set_direction(source, 0, 0, -7));
    CHECK(settle().front() == Near{0.5});
}

TEST_CASE("moves, turns and matrices put a source where the pan law hears it")
{
    scenesound_settings settings = CHost::usualSettings();
    settings.layout = "stereo";
    CHost host(settings);
    const scenesound_source source = host.addSteady();
    must(scenesound_source_set_no_law(source));
    const auto checkHeardFrom = [&](const Vector3& offset) {
        const auto [left, right] = formula::pan(offset);
        checkAll(host.settle(), {left, right});
    };

    must(scenesound_source_set_position(source, 1, 0, -1));
    must(scenesound_source_translate(source, 1, 0, -3));
    checkHeardFrom({2, 0, -4});
    must(scenesound_listener_translate(host.engine, 3, 0, 0));
    checkHeardFrom({-1, 0, -4});
    must(scenesound_listener_rotate(host.engine, 90, 0, 1, 0));
    checkHeardFrom({4, 0, -1});

    std::array<float, 16> matrix{};
    const std::array<float, 16> turnedLeft{0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 3, 0, 0, 1};
    must(scenesound_listener_get_matrix(host.engine, matrix.data()));
    checkAll({matrix.begin(), matrix.end()}, {turnedLeft.begin(), turnedLeft.end()});

    // As a view matrix, that takes the source to (-4, 0, -2) + (3, 0, 0).
    must(scenesound_listener_set_view_matrix(host.engine, turnedLeft.data()));
    checkHeardFrom({-1, 0, -2});

    const std::array<float, 16> scaled{2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 4, 0, 5, 0, 1, 1};
    must(scenesound_listener_set_matrix(host.engine, scaled.data()));
    must(scenesound_source_set_matrix(source, turnedLeft.data()));
    checkHeardFrom({-2, 0, -1});
    must(scenesound_listener_set_orientation(host.engine, 0, 0, 1, 0, 1, 0));
    checkHeardFrom({2, 0, 1});
    must(scenesound_source_set_spatialized(source, 0));
    checkHeardFrom({0, 0, -1});
}

TEST_CASE_FIXTURE(CHost,
                  "a source that is moved before each render has its delay and its Doppler shift")
{
    const scenesound_source horn = addTone(1000);
    must(scenesound_source_set_no_law(horn));
    must(scenesound_source_play(horn));
    for (int frame = 0; frame < 150; ++frame) {
        must(scenesound_source_set_position(horn, 0, 0, -68.6 + 0.3 * frame));
        render(0.01);
    }

    const Signal steady = heard[0].between(0.5, 1.5);
    CHECK(heard[0].onset(0.01) == Near{0.2, 0.0002});
    CHECK(decibels(steady.residualBeside(1000.0 * 343 / 313) / steady.rms()) < -80);
}

} // namespace scenesound::core::test
