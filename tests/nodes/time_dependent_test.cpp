#include "nodes/sound/media_source.h"
#include "tests/support/test_scene.h"

#include <algorithm>

namespace scenesound::core::test {

namespace {

/// The isActive events of a five-second clip with these fields, over 30 s.
std::string activityOf(const std::string& fields)
{
    TestScene scene("DEF C AudioClip { url \"5.wav\" " + fields + " }");
    const std::string& activity = scene.record("C.isActive");
    scene.advanceTo(30);
    return activity;
}

double timeInCycleOf(const TestScene& scene)
{
    return dynamic_cast<MediaSource&>(scene.node("C")).timeInCycle();
}

} // namespace

TEST_CASE("a clip starts and stops at the exact times, however long the step")
{
    CHECK(activityOf("").empty());
    CHECK(activityOf("loop TRUE") == "0:TRUE");
    CHECK(activityOf("startTime 1002") == "2:TRUE 7:FALSE");
    CHECK(activityOf("startTime 998") == "0:TRUE 3:FALSE");
    CHECK(activityOf("startTime 1002 stopTime 1003.5") == "2:TRUE 3.5:FALSE");
    CHECK(activityOf("startTime 1002 stopTime 1014 loop TRUE") == "2:TRUE 14:FALSE");
    CHECK(activityOf("startTime 1002 stopTime 1002") == "2:TRUE 7:FALSE");
    CHECK(activityOf("startTime 4 stopTime 2 loop TRUE") == "0:TRUE");
    CHECK(activityOf("startTime 2 stopTime 4 loop TRUE").empty());
    CHECK(activityOf("startTime 1000 pitch 2") == "0:TRUE 2.5:FALSE");
    CHECK(activityOf("startTime 1000 pitch 0.5") == "0:TRUE 10:FALSE");
    CHECK(activityOf("loop TRUE enabled FALSE").empty());
    CHECK(activityOf("loop TRUE load FALSE").empty());
}

TEST_CASE("a movie's cycle is its duration over its speed, and it holds at speed 0")
{
    for (const auto& [speed, expected] : std::vector<std::pair<std::string, std::string>>{
             {"2", "0:TRUE 2:FALSE"}, {"-0.5", "0:TRUE 8:FALSE"}, {"0", "0:TRUE"}}) {
        TestScene scene("DEF M MovieTexture { url \"4.mpg\" startTime 1000 speed " + speed + " }");
        const std::string& activity = scene.record("M.isActive");
        scene.advanceTo(30);
        CHECK(activity == expected);
    }
}

TEST_CASE("an active clip ignores startTime, pitch and an early stopTime, and echoes none")
{
    TestScene scene("DEF C AudioClip { url \"5.wav\" startTime 1000 }");
    const std::string& activity = scene.record("C.isActive");
    const std::string& starts = scene.record("C.startTime");
    const std::string& stops = scene.record("C.stopTime");
    const std::string& pitches = scene.record("C.pitch");

    scene.advanceTo(1);
    scene.send({"C.startTime=1001", "C.pitch=2", "C.stopTime=1000"});
    scene.advanceTo(30);

    CHECK(activity == "0:TRUE 5:FALSE");
    CHECK(starts + stops + pitches == "");
}

TEST_CASE("a stopTime that has passed stops a clip at once, and is echoed as it was sent")
{
    TestScene scene("DEF C AudioClip { url \"5.wav\" startTime 1000 }");
    const std::string& activity = scene.record("C.isActive");
    const std::string& stops = scene.record("C.stopTime");

    scene.advanceTo(3);
    scene.send({"C.stopTime=1001"});
    CHECK(activity == "0:TRUE 3:FALSE");
    CHECK(stops == "3:1001");
}

TEST_CASE("a stop and a start in one timestamp restart a clip, in either order")
{
    for (const std::vector<std::string>& events :
         {Strings{"C.stopTime=1002", "C.startTime=1002", "C.pitch=2"},
          Strings{"C.pitch=2", "C.startTime=1002", "C.stopTime=1002"}}) {
        TestScene scene(R"(DEF C AudioClip { url "5.wav" startTime 1000 }
                           DEF Lamp PointLight {} ROUTE C.isActive TO Lamp.on)");
        const std::string& routed = scene.record("Lamp.on");
        scene.advanceTo(2);
        scene.send(events);
        scene.advanceTo(30);
        CHECK(routed == "0:TRUE 2:FALSE 2:TRUE 4.5:FALSE");
    }
}

TEST_CASE("loop FALSE lets the cycle finish, unless TRUE follows")
{
    TestScene scene("DEF C AudioClip { url \"5.wav\" loop TRUE }");
    const std::string& activity = scene.record("C.isActive");

    scene.advanceTo(6);
    scene.send({"C.loop=FALSE"});
    scene.advanceTo(8);
    scene.send({"C.loop=TRUE"});
    scene.advanceTo(12);
    scene.send({"C.loop=FALSE"});
    scene.advanceTo(30);
    CHECK(activity == "0:TRUE 15:FALSE");
}

TEST_CASE("a lower pitch does not bring back a clip that has played to its end")
{
    TestScene scene("DEF C AudioClip { url \"5.wav\" startTime 1000 }");
    const std::string& activity = scene.record("C.isActive");
    scene.advanceTo(6);
    scene.send({"C.pitch=0.5"});
    scene.advanceTo(30);
    CHECK(activity == "0:TRUE 5:FALSE");
}

TEST_CASE("a pause freezes the clock, and its echoes carry the time of the change")
{
    TestScene scene("DEF C AudioClip { url \"5.wav\" startTime 1000 }");
    const std::string& activity = scene.record("C.isActive");
    const std::string& pauses = scene.record("C.isPaused");
    const std::string& pauseEchoes = scene.record("C.pauseTime");
    const std::string& elapsed = scene.record("C.elapsedTime");

    scene.advanceTo(2);
    scene.send({"C.pauseTime=1001"});
    scene.advanceTo(4);
    CHECK(timeInCycleOf(scene) == 2);

    scene.send({"C.resumeTime=1010"});
    scene.advanceTo(11);
    CHECK(scene.get<double>("C.resumeTime") == 1010);
    scene.advanceTo(30);

    CHECK(pauses == "2:TRUE 10:FALSE");
    CHECK(pauseEchoes == "2:1002");
    CHECK(activity == "0:TRUE 13:FALSE");
    CHECK(elapsed == Containing{"2:2 11:3 13:5"});
}

TEST_CASE("a stop ends a pause for good, and enabled FALSE stops a clip")
{
    TestScene scene(R"(DEF C AudioClip { url "5.wav" loop TRUE pauseTime 1001 stopTime 1003 }
                       DEF D AudioClip { url "5.wav" loop TRUE })");
    const std::string& pauses = scene.record("C.isPaused");
    const std::string& activity = scene.record("D.isActive");

    scene.advanceTo(4);
    scene.send({"D.enabled=FALSE"});
    CHECK(pauses == "1:TRUE 3:FALSE");
    CHECK(activity == "0:TRUE 4:FALSE");

    scene.send({"C.startTime=1004"});
    scene.advanceTo(6);
    CHECK(pauses == "1:TRUE 3:FALSE");
    CHECK(timeInCycleOf(scene) == 2);
}

TEST_CASE("a loop with startTime 0 counts from the load, and any other from its startTime")
{
    TestScene fromLoad("DEF C AudioClip { url \"7.wav\" loop TRUE }");
    TestScene fromStart("DEF C AudioClip { url \"7.wav\" loop TRUE startTime 4 }");
    fromLoad.advanceTo(1);
    fromStart.advanceTo(1);
    CHECK(timeInCycleOf(fromLoad) == 1);
    CHECK(timeInCycleOf(fromStart) == (1001 - 4) % 7);
}

TEST_CASE("duration_changed follows the media that is loaded, and never the pitch")
{
    TestScene scene(R"(DEF C AudioClip { url [ "gone.wav" "5.wav" "6.wav" ] pitch 2 })");
    const std::string& durations = scene.record("C.duration_changed");

    scene.advanceTo(1);
    scene.send({"C.pitch=3"});
    scene.send({"C.url=\"10.wav\""});
    scene.advanceTo(2);
    scene.send({"C.load=FALSE"});
    CHECK(durations == "0:5 1:10 2:-1");
    CHECK(scene.warnings() == Containing{"falls back on '5.wav' after 'gone.wav': file not found"});
}

TEST_CASE("a TimeSensor's fraction is 1 at the end of each cycle, and cycleTime marks each start")
{
    TestScene scene("DEF T TimeSensor { cycleInterval 4 startTime 1001 stopTime 1010 loop TRUE }");
    const std::string& fractions = scene.record("T.fraction_changed");
    const std::string& cycles = scene.record("T.cycleTime");

    scene.advanceTo(2);
    scene.send({"T.cycleInterval=1"});
    scene.advanceTo(7);
    scene.advanceTo(30);
    CHECK(fractions == "1:0 2:0.25 5:1 7:0.5 9:1 10:0.25");
    CHECK(cycles == "1:1001 5:1005 9:1009");
    CHECK(scene.get<double>("T.time") == 1010);
}

TEST_CASE("a timer restarts a clip that is exactly as long as its cycle, every time")
{
    TestScene scene(R"(DEF T TimeSensor { cycleInterval 0.7 loop TRUE }
                       DEF C AudioClip { url "0.7.wav" } ROUTE T.cycleTime TO C.startTime)");
    const std::string& starts = scene.record("C.startTime");
    for (int second = 1; second <= 70; ++second) {
        scene.advanceTo(second + 0.1);
    }
    CHECK(std::ranges::count(starts, ':') == 101);
}

TEST_CASE("a timer with a cycle of next to nothing does not hold up the clock")
{
    TestScene scene("DEF T TimeSensor { cycleInterval 1e-30 loop TRUE }");
    scene.advanceTo(100);
    CHECK(scene.get<double>("T.time") == 1100);
}

} // namespace scenesound::core::test
