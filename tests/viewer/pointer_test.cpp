#include "apps/viewer/input/pointer.h"
#include "tests/support/test_scene.h"
#include "tests/viewer/worlds.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

/// A pointer on a scene.
struct Hand {
    explicit Hand(const std::string& body) : scene(body) { scene.advanceTo(1); }

    /// From far away along `direction`, through the point.
    void pointAt(const Vector3& point, const Vector3& direction = -Vector3::UnitZ())
    {
        list.update(scene.scene(), Affine::Identity());
        pointer.moveTo(Sightline(point - 20 * direction, direction), list);
    }

    void drag(const std::vector<Vector3>& points, const Vector3& direction = -Vector3::UnitZ())
    {
        pointAt(points.front(), direction);
        REQUIRE(pointer.press());
        for (const Vector3& point : points) {
            pointAt(point, direction);
        }
        pointer.release();
    }

    void expect(std::string_view field, const std::vector<double>& values,
                double tolerance = 1e-6) const
    {
        const auto& tuple = scene.get<Tuple>(field);
        checkAll({tuple.begin(), tuple.begin() + std::ssize(values)}, values, tolerance);
    }

    TestScene scene;
    view::DisplayList list;
    view::Pointer pointer;
};

} // namespace

TEST_CASE("a TouchSensor tells where it is pointed at, in its own coordinates")
{
    Hand hand(
        R"(Transform { translation 5 0 0 scale 2 2 2 children [ DEF Touch TouchSensor { description "Ring" } )" +
        placedAt("0 0 1", shapeOf(squareWith())) + "] }");
    hand.pointAt({6, -1, 0});
    CHECK(hand.scene.get<bool>("Touch.isOver"));
    CHECK(hand.pointer.description() == "Ring");
    CHECK(hand.pointer.cue() == view::Pointer::Cue::Touch);
    hand.expect("Touch.hitPoint_changed", {0.5, -0.5, 1});
    hand.expect("Touch.hitNormal_changed", {0, 0, 1});
    hand.expect("Touch.hitTexCoord_changed", {0.75, 0.25});

    hand.pointAt({0, 0, 0});
    CHECK_FALSE(hand.scene.get<bool>("Touch.isOver"));
    CHECK_FALSE(hand.pointer.press());
}

TEST_CASE("a touch counts only if the button comes up on the geometry")
{
    Hand hand("DEF Touch TouchSensor {} " + shapeOf(squareWith()));
    const std::string& touches = hand.scene.record("Touch.touchTime");
    hand.drag({{0, 0, 0}, {5, 0, 0}});
    CHECK(touches.empty());
    hand.drag({{0, 0, 0}, {5, 0, 0}, {0.5, 0, 0}});
    CHECK(hand.scene.get<double>("Touch.touchTime") == TestScene::loadTime + 1);
}

TEST_CASE("the nearest shape has the pointer, and its lowest enabled sensors get it")
{
    Hand hand(
        "DEF Outer TouchSensor {} " +
        placedAt("0 0 0", "DEF Inner TouchSensor {} " + shapeOf(squareWith())) +
        placedAt("1.5 0 1", "DEF Off TouchSensor { enabled FALSE } " +
                                shapeOf(squareWith(), "material Material { transparency 1 }")));
    hand.pointAt({0, 0, 0});
    CHECK(hand.scene.get<bool>("Inner.isOver"));
    CHECK_FALSE(hand.scene.get<bool>("Outer.isOver"));
    hand.pointAt({0.75, 0, 0});
    CHECK_FALSE(hand.scene.get<bool>("Inner.isOver"));
    CHECK(hand.scene.get<bool>("Outer.isOver"));
}

TEST_CASE("an Anchor is followed by a click between the letters of its Text")
{
    Hand hand(R"(DEF Link Anchor { url "next.wrl" children )" +
              shapeOf(R"(Text { string "I     I" })") + "}");
    hand.pointAt({0.9, 0.3, 0});
    CHECK(hand.pointer.description() == "next.wrl");
    REQUIRE(hand.pointer.press());
    CHECK(hand.pointer.release() == &hand.scene.node("Link"));
}

TEST_CASE("a PlaneSensor moves within its bounds, and goes on from where it was let go")
{
    Hand hand(
        "DEF Drag PlaneSensor { minPosition -9 0 maxPosition 9 1 } DEF Knob Transform { children " +
        shapeOf(squareWith()) + "} ROUTE Drag.translation_changed TO Knob.translation");
    hand.drag({{0.5, 0, 0}, {1, 1, 0}, {2.5, 3, 0}});
    hand.expect("Drag.trackPoint_changed", {2.5, 3, 0});
    hand.expect("Drag.offset", {2, 1, 0});
    hand.drag({{2, 1, 0}, {5, 0.5, 0}});
    hand.expect("Knob.translation", {5, 0.5, 0});
}

TEST_CASE("a PlaneSensor can be turned, and a slider works from the edge of its plane")
{
    Hand turned("#X3D V4.0 utf8\nPROFILE Full DEF Drag PlaneSensor { axisRotation 1 0 0 "
                "-1.5707963268 autoOffset FALSE } " +
                shapeOf("Box {}"));
    turned.drag({{0, 1, 0}, {2, 1, -3}}, -Vector3::UnitY());
    turned.expect("Drag.translation_changed", {2, 0, -3});
    turned.expect("Drag.offset", {0, 0, 0});

    Hand slider("DEF Drag PlaneSensor { maxPosition 9 0 } " + shapeOf("Box {}"));
    slider.drag({{0, 1, 0}, {2, 1, 0.5}}, -Vector3::UnitY());
    slider.expect("Drag.translation_changed", {2, 0, 0});
}

TEST_CASE("a CylinderSensor is rolled from the side, and cranked from its end")
{
    Hand rolled("DEF Drag CylinderSensor { offset 0.1 maxAngle 1 } " + shapeOf("Box {}"));
    rolled.drag({{0, 0, 1}, {0.5, 0.3, 0}});
    rolled.expect("Drag.rotation_changed", {0, 1, 0, 0.1 + std::numbers::pi / 6});
    rolled.drag({{0, 0, 1}, {9, 0, 0}});
    CHECK(rolled.scene.get<double>("Drag.offset") == 1);

    Hand cranked("DEF Drag CylinderSensor {} " + shapeOf("Box {}"));
    cranked.drag({{0, 1, 0.5}, {3, 1, 0}, {0, 1, -3}, {-3, 1, 0}}, -Vector3::UnitY());
    CHECK(cranked.scene.get<double>("Drag.offset") == Near{1.5 * std::numbers::pi});
}

TEST_CASE("a SphereSensor turns the grabbed point to the pointer")
{
    Hand hand("DEF Drag SphereSensor {} " + shapeOf("Box {}"));
    hand.drag({{0, 0, 1}, {0, 0.5, 0}});
    hand.expect("Drag.rotation_changed", {-1, 0, 0, std::numbers::pi / 6});
    hand.drag({{0, 0, 1}, {0, 0.5, 0}});
    hand.expect("Drag.offset", {-1, 0, 0, std::numbers::pi / 3});
}

} // namespace scenesound::core::test
