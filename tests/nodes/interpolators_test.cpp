#include "nodes/geometry.h"
#include "tests/support/test_scene.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

FieldValue interpolated(const std::string& node, double fraction,
                        const std::string& output = "value_changed")
{
    TestScene scene("DEF I " + node);
    scene.send({"I.set_fraction=" + std::to_string(fraction)});
    return scene.value("I." + output);
}

double scalarAt(const std::string& node, double fraction)
{
    return std::get<double>(interpolated(node, fraction));
}

Tuple tupleAt(const std::string& node, double fraction)
{
    return std::get<Tuple>(interpolated(node, fraction));
}

} // namespace

TEST_CASE("values are linear between keys, hold outside them, and jump at a repeated key")
{
    const std::string node = "ScalarInterpolator { key [0 0.5 0.5 1] keyValue [10 20 40 0] }";
    CHECK(scalarAt(node, -1) == 10);
    CHECK(scalarAt(node, 0.25) == 15);
    CHECK(scalarAt(node, 0.5) == 40);
    CHECK(scalarAt(node, 0.875) == 10);
    CHECK(scalarAt(node, 2) == 0);
    CHECK(scalarAt("ScalarInterpolator { key [0 1 2] keyValue [3 5] }", 1.5) == 5);

    CHECK(tupleAt("PositionInterpolator { key [0 1] keyValue [0 0 0, 4 8 -4] }", 0.25) ==
          Tuple{1, 2, -1});
    CHECK(tupleAt("PositionInterpolator2D { key [0 1] keyValue [0 0, 4 8] }", 0.25) == Tuple{1, 2});
}

TEST_CASE("orientations turn the shorter way at a steady rate")
{
    const std::string node = "OrientationInterpolator { key [0 1] keyValue [0 1 0 0, 0 1 0 5] }";
    const double angle = 0.25 * (5 - 2 * std::numbers::pi);
    CHECK(toRotation(tupleAt(node, 0.25)).angularDistance(toRotation({0, 1, 0, angle})) == Near{0});
}

TEST_CASE("colours blend in hue, so red and blue meet in full magenta")
{
    CHECK(tupleAt("ColorInterpolator { key [0 1] keyValue [1 0 0, 0 0 1] }", 0.5) ==
          Tuple{1, 0, 1});
    CHECK(tupleAt("ColorInterpolator { key [0 1] keyValue [1 1 1, 0 1 0] }", 0.5) ==
          Tuple{0.5, 1, 0.5});
}

TEST_CASE("coordinates and normals come many to a key")
{
    CHECK(std::get<Floats>(interpolated(
              "CoordinateInterpolator { key [0 1] keyValue [0 0 0, 2 2 2, 4 0 0, 2 2 6] }", 0.5)) ==
          Floats{2, 0, 0, 2, 2, 4});

    const auto normal = std::get<Floats>(
        interpolated("NormalInterpolator { key [0 3] keyValue [1 0 0, 0 1 0] }", 1));
    CHECK(normal.at(0) == Near{std::sqrt(3) / 2});
    CHECK(normal.at(1) == Near{0.5});
}

TEST_CASE("splines follow Hermite's basis, with Catmull and Rom's tangents or the author's")
{
    // Halfway the basis is 1/2 for each value, and 1/8 and -1/8 for the tangents.
    CHECK(scalarAt("SplineScalarInterpolator { key [0 1 2 3] keyValue [0 1 4 9] }", 1.5) ==
          Near{2.5 + 2.0 / 8 - 4.0 / 8});
    CHECK(scalarAt("SplineScalarInterpolator { key [0 1] keyValue [0 1] keyVelocity [4 0] }",
                   0.5) == Near{0.5 + 4.0 / 8});
    CHECK(scalarAt("SplineScalarInterpolator { key [0 1 2 3] keyValue [0 2 -2 0] closed TRUE }",
                   0.5) == Near{1 + 2.0 / 8 + 1.0 / 8});
}

TEST_CASE("squad turns evenly through evenly spaced orientations")
{
    const std::string node = "SquadOrientationInterpolator { key [0 1 2 3] keyValue [0 1 0 0, 0 1 "
                             "0 0.5, 0 1 0 1, 0 1 0 1.5] }";
    CHECK(toRotation(tupleAt(node, 1.25)).angularDistance(toRotation({0, 1, 0, 0.625})) == Near{0});
}

TEST_CASE("EaseInEaseOut speeds up evenly and slows down evenly")
{
    const std::string node = "EaseInEaseOut { key [0 1] easeInEaseOut [0 0.5, 0.5 0] }";
    for (const auto& [fraction, eased] : {std::pair{0.25, 0.125}, {0.5, 0.5}, {0.75, 0.875}}) {
        CHECK(std::get<double>(interpolated(node, fraction, "modifiedFraction_changed")) == eased);
    }
}

} // namespace scenesound::core::test
