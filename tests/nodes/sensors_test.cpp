#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "tests/support/test_scene.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

constexpr double quarterTurn = std::numbers::pi / 2;

/// Whether the sensor S is active for a viewer at this place, turned left by `yaw`.
bool isActiveFrom(TestScene& scene, const Tuple& position, double yaw = 0)
{
    scene.advanceTo(0);
    scene.scene().setViewer({position, {0, 1, 0, yaw}});
    scene.advanceTo(scene.scene().events().now() - TestScene::loadTime + 1);
    return scene.get<bool>("S.isActive");
}

} // namespace

TEST_CASE("a ProximitySensor reports the viewer in its own coordinates")
{
    TestScene scene(R"(Transform { translation 10 0 0 rotation 0 1 0 1.5707963267948966 scale 2 2 2
        children DEF S ProximitySensor { center 0 0 1 size 2 2 4 } })");
    const std::string& entries = scene.record("S.enterTime");
    const std::string& exits = scene.record("S.exitTime");

    // Its +Z is the world's +X, so it reaches from x = 8 to 16, and from z = -2 to 2.
    CHECK(!isActiveFrom(scene, {7.9, 0, 0}));
    CHECK(isActiveFrom(scene, {16, 0, 2}));
    CHECK(isActiveFrom(scene, {14, 1, -1}, quarterTurn + 0.5));
    CHECK(scene.get<Tuple>("S.position_changed")[0] == Near{0.5});
    CHECK(scene.get<Tuple>("S.position_changed")[1] == Near{0.5});
    CHECK(scene.get<Tuple>("S.position_changed")[2] == Near{2});
    const auto& turn = scene.get<Tuple>("S.orientation_changed");
    CHECK(turn[1] * turn[3] == Near{0.5});

    CHECK(!isActiveFrom(scene, {14, 0, 2.1}));
    CHECK(entries == "2:1002");
    CHECK(exits == "4:1004");
}

TEST_CASE("a ProximitySensor notices when it is moved, resized, disabled or switched out")
{
    TestScene scene(R"(DEF W Switch { whichChoice 0 choice DEF T Transform {
        children DEF S ProximitySensor { size 2 2 2 } } })");
    CHECK(isActiveFrom(scene, {}));

    for (const auto& [away, back] : std::vector<std::pair<std::string, std::string>>{
             {"T.translation=5 0 0", "T.translation=0 0 0"},
             {"S.size=2 0 2", "S.size=2 2 2"},
             {"S.enabled=FALSE", "S.enabled=TRUE"},
             {"W.whichChoice=-1", "W.whichChoice=0"},
             {"T.removeChildren=USE S", "T.addChildren=USE S"}}) {
        const std::string shown = away;
        CAPTURE(shown);
        scene.send({away});
        CHECK(!isActiveFrom(scene, {}));
        scene.send({back});
        CHECK(isActiveFrom(scene, {}));
    }
}

TEST_CASE("a USEd sensor is active in any of its places, also within a prototype")
{
    TestScene scene(
        R"(PROTO Far [ field MFNode parts [] ] { Transform { translation 10 0 0 children IS parts } }
        DEF S ProximitySensor { size 2 2 2 } Far { parts USE S })");
    CHECK(isActiveFrom(scene, {0, 0, 0}));
    CHECK(isActiveFrom(scene, {10, 0, 0}));
    CHECK(!isActiveFrom(scene, {5, 0, 0}));
}

TEST_CASE("a VisibilitySensor is active within the field of view and the visibility limit")
{
    TestScene scene(R"(DEF V Viewpoint { fieldOfView 1 } DEF N NavigationInfo { visibilityLimit 50 }
        DEF S VisibilitySensor { size 2 2 2 })");

    // The view's edge passes through a far corner of the box, 11 m away.
    const double halfHeight = 11 * std::tan(0.5);
    CHECK(isActiveFrom(scene, {0, 0.99 + halfHeight, 10}));
    CHECK(!isActiveFrom(scene, {0, 1.01 + halfHeight, 10}));
    CHECK(isActiveFrom(scene, {0.99 + halfHeight * 16 / 9, 0, 10}));
    CHECK(!isActiveFrom(scene, {1.01 + halfHeight * 16 / 9, 0, 10}));

    CHECK(!isActiveFrom(scene, {0, 0, 10}, 2 * quarterTurn));
    CHECK(isActiveFrom(scene, {10, 0, 0}, quarterTurn));
    CHECK(isActiveFrom(scene, {0, 0, 50.9}));
    CHECK(!isActiveFrom(scene, {0, 0, 51.1}));
    scene.send({"N.set_bind=FALSE"});
    CHECK(isActiveFrom(scene, {0, 0, 51.1}));
}

TEST_CASE("a click comes, presses, lets go and leaves, and each event reaches the routes")
{
    TestScene scene(
        "DEF T TouchSensor {} DEF F BooleanFilter {} ROUTE T.isActive TO F.set_boolean");
    const std::string& over = scene.record("T.isOver");
    const std::string& routed = scene.record("F.inputNegate");
    const std::string& touches = scene.record("T.touchTime");

    scene.advanceTo(2);
    auto& sensor = static_cast<TouchSensor&>(scene.node("T"));
    sensor.press();
    CHECK(scene.get<Tuple>("T.hitNormal_changed") == Tuple{0, 0, 1});
    sensor.release();
    scene.send({"T.enabled=FALSE"});
    sensor.press();
    sensor.release();

    CHECK(over == "2:TRUE 2:FALSE");
    CHECK(routed == "2:FALSE 2:TRUE");
    CHECK(touches == "2:1002");
}

TEST_CASE("NavigationInfo is bound, and tells when the viewer has come to another Viewpoint")
{
    TestScene scene(
        "DEF A NavigationInfo {} DEF B NavigationInfo {} Viewpoint {} DEF V Viewpoint {}");
    const std::string& arrivals = scene.record("A.transitionComplete");
    scene.advanceTo(1);
    CHECK(scene.get<bool>("A.isBound"));
    CHECK(!scene.get<bool>("B.isBound"));

    scene.send({"V.set_bind=TRUE"});
    scene.advanceTo(2);
    scene.advanceTo(3);
    CHECK(arrivals == "2:TRUE");
}

} // namespace scenesound::core::test
