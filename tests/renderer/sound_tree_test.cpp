#include "renderer/native/native_renderer.h"
#include "tests/support/formulas.h"
#include "tests/support/studio.h"

#include <algorithm>

namespace scenesound::core::test {

TEST_CASE(
    "a velocity weighs the newest step (n + 1) / 2n and one that is i steps older (n - i) / n^2")
{
    Motion motion(Vector3::Zero(), 4);
    Vector3 position = Vector3::Zero();
    for (const double speed : {0.5, 1.0, 2.0, 3.5, 5.0}) {
        position.x() += speed * 0.01;
        motion.step(position, 0.01);
    }
    CHECK(motion.velocity().x() == Near{5 * 5.0 / 8 + 3.5 * 3 / 16 + 2.0 * 2 / 16 + 1.0 / 16});
}

TEST_CASE("a jump is no velocity, but a sudden start or a sharp turn is")
{
    const auto jumpsIn = [](const std::vector<double>& positions) {
        Motion motion(Vector3::Zero(), 1);
        int jumps = 0;
        for (const double position : positions) {
            motion.step({position, 0, 0}, 0.01);
            jumps += motion.previousJump() ? 1 : 0;
        }
        return std::pair(jumps, motion.velocity().x());
    };
    CHECK(jumpsIn({0, 5, 5}) == std::pair(1, 0.0));
    CHECK(jumpsIn({0, 5, 0, 0}) == std::pair(2, 0.0));
    CHECK(jumpsIn({1, 2, 3, -50, -49}) == std::pair(1, 100.0));
    CHECK(jumpsIn({0, 0.5, 1, 1.5}) == std::pair(0, 50.0));
    CHECK(jumpsIn({0.25, 0.5, 0.625, 0.375, 0.125}) == std::pair(0, -25.0));

    // A cut may take several steps, but what lasts, or was so from the first, is motion.
    CHECK(jumpsIn({0, 0.5, 10, 20, 20}) == std::pair(3, 0.0));
    CHECK(jumpsIn({0, 5, 10, 15, 20, 25, 30}).second == 500);
    CHECK(jumpsIn({5, 10, 15}) == std::pair(0, 500.0));
}

TEST_CASE_FIXTURE(Studio,
                  "a step in which nothing that matters to sound has changed touches no source")
{
    const auto file = scratch.writeScene(
        "Group { children [ DEF Prop Transform { children Shape {} }" + loopingSound("tone.wav") +
        "] }" + animation("Prop.translation", 1, {{0, 0, 0}, {1, 0, 0}}));
    send("0.5:Prop.addChildren=Shape {}");
    send("0.7:Sound.intensity=0.5");
    Diagnostics diagnostics;
    World world(file, settings.world, diagnostics, nullptr);

    std::vector<int> busySteps;
    for (int step = 1; step <= 100; ++step) {
        world.advanceTo(step / 100.0);
        if (step > 1 && !world.tree().changedSources().empty()) {
            busySteps.push_back(step);
        }
    }
    CHECK(busySteps == std::vector{70});
}

TEST_CASE_FIXTURE(Studio,
                  "a Sound that is added below any group is heard, and the others are undisturbed")
{
    send("0.2:Empty.addChildren=Group { children Sound { " + ambient +
         "intensity 0.5 source USE Clip } }");
    send("0.4:Empty.children=[]");
    const Signal heard =
        render(loopingSound("steady.wav", ambient) + "Group { children DEF Empty Group {} }", 0.6);

    CHECK(heard.at(0.3) == 0.75);
    CHECK(heard.at(0.5) == 0.5);
    CHECK(std::ranges::min(heard.samples) == 0.5);
}

TEST_CASE_FIXTURE(Studio, "every grouping node passes sound, and a hidden one does too")
{
    for (const char* opening :
         {"Anchor { children", "Collision { children", "StaticGroup { children",
          "CADPart { children", "GeoTransform { children", "HAnimHumanoid { skeleton",
          "Group { visible FALSE children"}) {
        CHECK(steadyGain(opening + (" " + loopingSound("steady.wav")) + "}") == gainOf(0.1));
    }
}

TEST_CASE_FIXTURE(Studio,
                  "an LOD chooses for each place that it stands in, and follows the listener")
{
    const std::string scene =
        "Viewpoint {} DEF Far Viewpoint { position 0 0 -25 } DEF Detail LOD { range 15 level [" +
        loopingSound("steady.wav", ambient) +
        " Group {} ] }"
        "Transform { translation 0 0 -30 children USE Detail }";
    send("0.1:Far.set_bind=TRUE");
    CHECK(inspect(scene).at(0).reason.empty());
    CHECK(inspect(scene).at(1).reason == Containing{"switched out by LOD 'Detail'"});
    CHECK(inspect(scene, 0.2).at(0).reason == Containing{"switched out"});
    CHECK(inspect(scene, 0.2).at(1).reason.empty());
}

TEST_CASE_FIXTURE(Studio, "a Billboard turns its Sound to the listener")
{
    placeListener(-5.5, 0, 0);
    CHECK(decibels(steadyGain("Billboard { children " +
                              loopingSound("steady.wav", "minBack 0.1 maxBack 1") + "}")) ==
          Near{-10, 0.05});
}

TEST_CASE_FIXTURE(Studio, "navigation offsets follow jump and retainUserOffsets")
{
    const auto file = scratch.writeScene(R"(
        DEF Home Viewpoint { retainUserOffsets TRUE }
        Transform { rotation 0 1 0 1.5707963268 children DEF Side Viewpoint {} }
        DEF Smooth Viewpoint { position 50 0 0 jump FALSE })");
    send("2:Side.set_bind=TRUE");
    send("3:Home.set_bind=TRUE");
    send("4:Smooth.set_bind=TRUE");
    send("5:Smooth.position=51 0 0");
    Diagnostics diagnostics;
    World world(file, settings.world, diagnostics, nullptr);
    world.soundSystem().setNavigationOffset(Affine(Eigen::Translation3d(0, 0, -4)));

    double time = 0;
    for (const Vector3& expected :
         {Vector3(0, 0, 6), {10, 0, 0}, {0, 0, 6}, {0, 0, 6}, {1, 0, 6}}) {
        world.advanceTo(++time);
        CHECK((world.tree().listener().position() - expected).norm() == Near{0});
    }
}

TEST_CASE_FIXTURE(
    Studio,
    "over the voice limit, priority decides, then the later start above 0.5, then the level")
{
    settings.world.sound.maxVoices = 1;
    const auto sound = [](const std::string& fields, const std::string& start) {
        return waitingSound("steady.wav", ambient + fields, "loop TRUE startTime " + start);
    };
    CHECK(steadyGain(sound("intensity 0.5", "1") + sound("intensity 0.25 priority 0.1", "1")) ==
          0.25);
    CHECK(steadyGain(sound("intensity 0.5 priority 1", "1") +
                     sound("intensity 0.25 priority 1", "2")) == 0.25);
    CHECK(steadyGain(sound("intensity 0.25 priority 0.5", "2") +
                     sound("intensity 0.5 priority 0.5", "1")) == 0.5);
    CHECK(steadyGain(sound("intensity 0.5", "1") + sound("priority 1 location 9999 0 0", "1")) ==
          0.5);

    send("0.1:Clip.stopTime=now");
    const std::string pair = sound("intensity 0.5", "1") + sound("priority 1", "1");
    CHECK(inspect(pair).at(0).reason == Containing{"outranked"});
    CHECK(steadyGain(pair) == 0.5);
}

TEST_CASE_FIXTURE(Studio, "an inaudible sound has no voice")
{
    Diagnostics diagnostics;
    settings.duration = 1;
    Engine engine(
        scratch.writeScene(loopingSound("tone.wav") + loopingSound("tone.wav", "location 0 0 -1")),
        settings, diagnostics);
    engine.render();
    CHECK(engine.mixer().voiceCount() == 1);
}

TEST_CASE_FIXTURE(
    Studio,
    "a group that holds itself is heard once, and USEs that double are refused by the limit")
{
    CHECK(steadyGain("DEF Loop Group { children [" + loopingSound("steady.wav") + "USE Loop ] }") ==
          gainOf(0.1));
    CHECK(warnings == Containing{"Group 'Loop' holds itself"});

    std::string doubling = "DEF Twice Sound {}";
    for (int level = 0; level < 40; ++level) {
        doubling += "DEF Next Group { children [ USE Twice USE Twice ] } DEF Twice Group { "
                    "children USE Next }";
    }
    CHECK(errorOf([&] { inspect(doubling); }) == Containing{"limit of 1000000 sound paths"});
}

TEST_CASE_FIXTURE(Studio, "a host may step at any rate, and detach and attach again")
{
    Diagnostics diagnostics;
    NativeRenderer renderer(settings.mix);
    World world(scratch.writeScene(loopingSound("tone.wav", farReaching) +
                                   animation("Sound.location", 4, {{0, 0, -120}, {0, 0, 0}})),
                settings.world, diagnostics, &renderer);

    std::vector<Signal> heard(1);
    std::vector<float> block(renderer.mixer().samplesPerBlock());
    for (int frame = 1; frame <= 180; ++frame) {
        world.advanceTo(frame / 60.0 + 0.004 * std::sin(frame));
        if (frame == 100) {
            world.soundSystem().detachFromScene();
            world.soundSystem().attachToScene(world.scene());
            world.soundSystem().renderFrame();
        }
        while (renderer.mixer().renderedBlocks() < renderer.plannedBlocks()) {
            renderer.mixer().render(block);
            appendBlock(heard, block);
        }
    }

    for (const Signal& stretch : {heard[0].between(0.5, 1.5), heard[0].between(2.1, 2.9)}) {
        CHECK(decibels(stretch.residualBeside(1000 * 343.0 / 313) / stretch.rms()) < -85);
    }
    CHECK(decibels(heard[0].between(0.5, 2.9).clickLevel() / 0.5) < -60);
}

TEST_CASE_FIXTURE(Studio, "each kind of silence has its reason")
{
    const auto reasonOf = [&](const std::string& scene, double time = 0) {
        return inspect(scene, time).at(0).reason;
    };

    CHECK(reasonOf(loopingSound("tone.wav")).empty());
    CHECK(reasonOf(loopingSound("tone.wav", "location 0 0 -5")) ==
          Containing{"out of range by 5 m"});
    CHECK(reasonOf("Transform { scale 0.5 0.5 0.5 children " + loopingSound("tone.wav") + "}") ==
          Containing{"out of range by 5 m"});
    CHECK(reasonOf(waitingSound("tone.wav")) == Containing{"never started"});
    CHECK(reasonOf(waitingSound("tone.wav") +
                   "DEF Button TouchSensor {} ROUTE Button.touchTime TO Clip.startTime") ==
          Containing{"waits for an event from TouchSensor 'Button'"});
    CHECK(reasonOf("Switch { choice " + loopingSound("tone.wav") + "}") ==
          Containing{"switched out"});
    CHECK(reasonOf(loopingSound("gone.wav")) == Containing{"'gone.wav': file not found"});
    CHECK(reasonOf(loopingSound("tone.wav", "intensity 0")) == Containing{"intensity is 0"});
    CHECK(reasonOf(loopingSound("tone.wav", "enabled FALSE")) == Containing{"disabled"});
    CHECK(reasonOf("Sound {}") == Containing{"no source"});

    send("0:Clip.startTime=now+1");
    CHECK(reasonOf(waitingSound("tone.wav")) == Containing{"starts in 1 s"});
    CHECK(reasonOf(waitingSound("tone.wav"), 3) == Containing{"finished"});
    send("1.5:Clip.pauseTime=now");
    CHECK(reasonOf(waitingSound("tone.wav"), 3) == "paused");
}

} // namespace scenesound::core::test
