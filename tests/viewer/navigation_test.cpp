#include "apps/viewer/input/pilot.h"
#include "apps/viewer/window/window.h"
#include "renderer/extensions/public_space.h"
#include "tests/support/hosts.h"
#include "tests/support/studio.h"
#include "tests/support/virtual_display.h"
#include "tests/viewer/worlds.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

/// Steers through a world on a clock of its own, without drawing it.
class Stroll : public Studio {
public:
    Stroll()
    {
        VirtualDisplay::shared();
        window_.emplace(view::Size{64, 64}, 1, view::Window::Visibility::Hidden);
    }

    void enter(const std::string& body)
    {
        pilot.reset();
        engine.emplace(scratch.writeScene(body), offlineSettings());
        picture = std::make_shared<view::Picture>();
        picture->settings.isHidden = true;
        engine->attach(picture);
        pilot.emplace(*engine, *picture);
    }

    void steer(const view::Steering& steering, double duration, double interval = 0.02)
    {
        for (auto frames = std::lround(duration / interval); frames > 0; --frames) {
            pilot->steer(steering, interval);
            engine->advanceTo(engine->time() + interval);
        }
    }

    void goForwards(double duration, double interval = 0.02)
    {
        steer({.thrust = -Vector3::UnitZ()}, duration, interval);
    }

    void expectAt(const std::vector<double>& position, double tolerance = 1e-3) const
    {
        const Vec3 at = engine->scene().viewer().position;
        checkAll({at.x, at.y, at.z}, position, tolerance);
    }

private:
    std::optional<view::Window> window_;

public:
    std::shared_ptr<view::Picture> picture;
    std::optional<scenesound::Engine> engine;
    std::optional<view::Pilot> pilot;
};

const std::string walkerOnFloor =
    R"(NavigationInfo { type "WALK" speed 2 } Viewpoint { position 0 1.6 0 } )" +
    blockAt("0 -1 0", "100 2 100");

} // namespace

TEST_CASE_FIXTURE(
    Stroll, "one who walks keeps level at the world's speed, and one who flies follows the gaze")
{
    const std::string lookingDown =
        " speed 2 } Viewpoint { position 0 1.6 0 orientation 1 0 0 -0.5 }";
    enter(R"(NavigationInfo { type "WALK")" + lookingDown);
    goForwards(1);
    expectAt({0, 1.6, -2});

    enter(R"(NavigationInfo { type "FLY")" + lookingDown);
    goForwards(1);
    expectAt({0, 1.6 - 2 * std::sin(0.5), -2 * std::cos(0.5)});

    enter(R"(NavigationInfo { type "NONE")" + lookingDown);
    goForwards(1);
    expectAt({0, 1.6, 0});
    CHECK_FALSE(picture->rules().allows(view::Mode::Fly));
}

TEST_CASE_FIXTURE(
    Stroll, "a NavigationInfo of VRML97 walks by default, and its sizes scale with the Viewpoint")
{
    enter("NavigationInfo {} Transform { scale 2 2 2 children Viewpoint { position 0 1.6 0 } }" +
          blockAt("0 -1 0", "100 2 100"));
    CHECK(pilot->navigator().mode() == view::Mode::Walk);
    goForwards(1);
    expectAt({0, 3.2, -2});
}

TEST_CASE_FIXTURE(Stroll, "gravity lets a walker fall to eye height")
{
    enter(R"(NavigationInfo { type "WALK" } Viewpoint { position 0 20 0 } )" +
          blockAt("0 -1 0", "100 2 100"));
    steer({}, 1, 0.005);
    expectAt({0, 20 - 9.81 / 2, 0}, 0.03);
    steer({}, 2);
    expectAt({0, 1.6, 0});
}

TEST_CASE_FIXTURE(Stroll, "a walker climbs a low step, and stops a radius before a high one")
{
    enter(walkerOnFloor + blockAt("0 0 -6", "10 1 10") + blockAt("0 0 -6", "10 3.2 2"));
    goForwards(4);
    expectAt({0, 2.1, -4.75}, 0.02);
}

TEST_CASE_FIXTURE(Stroll,
                  "a wall turns a walker aside, and is not leapt however long the frames are")
{
    const std::string wall = "Transform { translation 0 0 -2 rotation 0 1 0 0.785398 children " +
                             shapeOf("Box { size 50 10 0.001 }") + "}";
    enter(walkerOnFloor + wall);
    goForwards(3);

    // What is left of the way after the first touch goes along the wall, by its cosine.
    const double free = 2 - 0.25 * std::numbers::sqrt2;
    expectAt({(6 - free) / 2, 1.6, -free - (6 - free) / 2}, 0.01);

    enter(R"(NavigationInfo { type "FLY" speed 1000 })" + placedAt("0 0 0", shapeOf(squareWith())));
    goForwards(1, 0.1);
    expectAt({0, 0, 0.25});
}

TEST_CASE_FIXTURE(Stroll, "a walker goes up a slope of 45 degrees, and not one of 70")
{
    const auto slopeOf = [](const std::string& height) {
        return shapeOf("IndexedFaceSet { coord Coordinate { point [-9 0 -1, 9 0 -1, 9 " + height +
                       " -11, -9 " + height + " -11] } coordIndex [0 1 2 3] }");
    };
    enter(walkerOnFloor + slopeOf("10"));
    goForwards(2);
    steer({}, 1);
    expectAt({0, 4.6, -4});

    enter(walkerOnFloor + slopeOf("27.5"));
    goForwards(2);
    expectAt({0, 1.6, -1}, 0.05);
}

TEST_CASE_FIXTURE(Stroll, "Collision tells of a touch, can be turned off, and may have a proxy")
{
    const std::string wall = blockAt("0 0 -3", "10 10 2");
    enter(walkerOnFloor + "DEF Outer Collision { children DEF Inner Collision { children " + wall +
          "} }");
    std::vector<double> touches;
    const Subscription watch =
        engine->watch("Outer", "collideTime",
                      [&](const Value& /*value*/, double time) { touches.push_back(time); });
    goForwards(2);
    checkAll(touches, {1.75 / 2}, 0.03);
    CHECK(engine->scene().find("Inner").get("isActive").isTrue());
    steer({.thrust = Vector3::UnitZ()}, 0.2);
    CHECK_FALSE(engine->scene().find("Inner").get("isActive").isTrue());

    enter(walkerOnFloor + "Collision { collide FALSE children " + wall + "}");
    goForwards(3);
    expectAt({0, 1.6, -6});

    enter(walkerOnFloor + "Collision { proxy " + blockAt("0 0 -6", "10 10 2") + " children " +
          wall + "}");
    goForwards(3);
    expectAt({0, 1.6, -4.75});
}

TEST_CASE_FIXTURE(Stroll, "examining goes round the model, and the wheel draws nearer to it")
{
    enter("Viewpoint { position 3 0 10 }" + blockAt("3 0 0", "1 1 1"));
    steer({.primaryDrag = {-0.5, 0}}, 0.02);
    expectAt({13, 0, 0});
    CHECK(engine->scene().viewer().forward.x == Near{-1});

    steer({.wheel = 3}, 0.02);
    const Vec3 position = engine->scene().viewer().position;
    CHECK((position.x > 3 && position.x < 12));
}

TEST_CASE_FIXTURE(Stroll,
                  "paging goes round the described Viewpoints, also to one that does not jump")
{
    enter(R"(Viewpoint { position 1 0 0 description "One" } Viewpoint { position 9 0 0 }
             Viewpoint { position 2 0 0 description "Two" jump FALSE } Viewpoint { position 3 0 0 description "Three" })");
    for (const auto& [steps, x] : {std::pair(1, 2.0), {1, 3}, {1, 1}, {-1, 3}, {0, 3}}) {
        goForwards(0.1);
        pilot->stepViewpoint(steps);
        steer({}, 0.1);
        expectAt({x, 0, 0});
    }
}

TEST_CASE_FIXTURE(Stroll, "a visit ends in range of a sound and facing it, and gravity waits there")
{
    enter(walkerOnFloor +
          loopingSound(
              "tone.wav",
              "location 30 20 -30 direction 1 0 0 maxFront 4 maxBack 1 minFront 0.5 minBack 0.5"));
    CHECK(engine->sounds()[0].reason == Containing{"out of range"});
    pilot->visit(engine->sounds()[0]);
    steer({}, 2);
    CHECK(engine->sounds()[0].reason.empty());
    CHECK(engine->scene().viewer().forward.x == Near{-1});
}

} // namespace scenesound::core::test
