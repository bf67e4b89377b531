#include "renderer/engine/trigger_report.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

/// A TouchSensor that starts steady.wav, which lasts a quarter of a second.
std::string buttonWithSound(const std::string& sensor)
{
    return "DEF Touch TouchSensor { " + sensor + " } " + waitingSound("steady.wav", ambient) +
           "ROUTE Touch.touchTime TO Clip.startTime ";
}

} // namespace

TEST_CASE_FIXTURE(Studio,
                  "a touch starts its sound on the very sample, and the render waits for it")
{
    touch("1.5:Touch");
    const Signal heard = render(buttonWithSound(""), std::nullopt);
    CHECK(heard.onset(0) == Near{1.5, 1e-9});
    CHECK(heard.duration() == Near{1.75, 0.03});
}

TEST_CASE_FIXTURE(Studio, "a touch that is held plays what sounds while it is pressed")
{
    touch("0.5+1e+0:Touch");
    const Signal heard =
        render("DEF Touch TouchSensor {} DEF Filter BooleanFilter {} "
               "DEF Down TimeTrigger {} DEF Up TimeTrigger {}" +
                   waitingSound("steady.wav", ambient, "loop TRUE stopTime 1") + R"(
        ROUTE Touch.isActive TO Filter.set_boolean
        ROUTE Filter.inputTrue TO Down.set_boolean  ROUTE Down.triggerTime TO Clip.startTime
        ROUTE Filter.inputFalse TO Up.set_boolean  ROUTE Up.triggerTime TO Clip.stopTime)",
               2);
    CHECK(heard.onset(0) == Near{0.5, 1e-9});
    CHECK(heard.offset(0) == Near{1.5, 1e-4});
}

TEST_CASE_FIXTURE(Studio, "the first Viewpoint starts nothing if another is chosen")
{
    const std::string scene = "DEF First Viewpoint {} DEF Second Viewpoint {}" +
                              waitingSound("steady.wav", ambient) +
                              "ROUTE First.bindTime TO Clip.startTime";
    CHECK(render(scene, 0.1).at(0.05) == 0.5);
    settings.world.viewpoint = "Second";
    CHECK(render(scene, 0.1).peak() == 0);
}

TEST_CASE_FIXTURE(
    Studio,
    "a TouchSensor is meant by its name, its path, its owner, its description or its number")
{
    scratch.write("part.wrl", "#VRML V2.0 utf8\n" + buttonWithSound(R"(description "Press me")"));
    const std::string scene =
        "PROTO Button [] { Group { children [" + buttonWithSound("") + "] } }" +
        R"(TouchSensor {} DEF A Button {} Button {} DEF Part Inline { url "part.wrl" })";

    for (const std::string name : {"A.Touch", "A", "@3", "Part.Touch", "Press me"}) {
        CAPTURE(name);
        settings.world.touches = {{0.1, name}};
        CHECK(render(scene, 0.2).at(0.15) == 0.5);
    }

    settings.world.touches = {{0, "Touch"}};
    CHECK(errorOf([&] { render(scene, 0.1); }) ==
          Containing{"more than one TouchSensor: A.Touch, @3, Part.Touch"});
    settings.world.touches = {{0.05, "Knob"}};
    CHECK(errorOf([&] { render(scene, 0.1); }) ==
          Containing{"no TouchSensor is named or described as 'Knob'"});
}

TEST_CASE_FIXTURE(
    Studio, "a touch may be for a sensor that is loaded later, and one that is disabled says so")
{
    scratch.write("part.wrl", "#VRML V2.0 utf8\n" + buttonWithSound(""));
    send("0.1:Part.load=TRUE");
    touch("0.2:Touch");
    CHECK(render(R"(DEF Part Inline { url "part.wrl" load FALSE })", 0.3).onset(0) ==
          Near{0.2, 1e-9});

    settings.world.events.clear();
    CHECK(render(buttonWithSound("enabled FALSE"), 0.3).peak() == 0);
    CHECK(warnings ==
          Containing{"the touch of Touch at 0.2 s is ignored, as the sensor is disabled"});
}

TEST_CASE_FIXTURE(
    Studio, "a silent sound names the sensor that it waits for, through scripts and prototypes")
{
    const auto reports = inspect("PROTO Bell [ eventIn SFTime ring ] { Sound { source AudioClip {"
                                 R"(url "tone.wav" startTime IS ring } } }
        DEF B Bell {} DEF Knob TouchSensor {}
        DEF S Script { eventIn SFTime in eventOut SFTime out }
        ROUTE Knob.touchTime TO S.in ROUTE S.out TO B.ring)");
    CHECK(reports.at(0).reason == Containing{"from TouchSensor 'Knob' (try --touch 0:Knob)"});
    CHECK(reports.at(0).owner == "B");
}

TEST_CASE_FIXTURE(Studio, "a ProximitySensor round the first Viewpoint starts its sound at time 0")
{
    const std::string scene = "Transform { translation 50 0 0 children Viewpoint {} }"
                              "DEF Near ProximitySensor { center 50 0 10 size 1 1 1 }" +
                              waitingSound("steady.wav", ambient) +
                              "ROUTE Near.enterTime TO Clip.startTime";
    CHECK(render(scene, 0.1).samples.front() == 0.5);

    placeListener(0, 0, 0);
    CHECK(render(scene, 0.1).peak() == 0);
}

TEST_CASE_FIXTURE(Studio, "a render waits for a viewer who is on the way to a sensor")
{
    const std::string scene =
        "Viewpoint { position 0 0 20 } DEF Inside Viewpoint { position 0 0 0 }"
        "DEF Near ProximitySensor { size 4 4 4 }" +
        waitingSound("steady.wav", ambient) + "ROUTE Near.enterTime TO Clip.startTime ";
    const double twoSteps = 2 * 256 / 48000.0;

    // It comes to the box's side, at z = 2, after 0.9 s.
    const Signal walked = render("DEF Walker Viewpoint { position 0 0 20 }" + scene + R"(
        DEF Clock TimeSensor { startTime 2000000000 }
        DEF Path PositionInterpolator { key [ 0 1 ] keyValue [ 0 0 20, 0 0 0 ] }
        ROUTE Clock.fraction_changed TO Path.set_fraction ROUTE Path.value_changed TO Walker.position)",
                                 std::nullopt);
    CHECK(walked.onset(0) == Near{0.9 + twoSteps / 2, twoSteps / 2});

    send("0.5:Inside.set_bind=TRUE");
    CHECK(render(scene, std::nullopt).onset(0) == Near{0.5 + twoSteps / 2, twoSteps / 2});
}

TEST_CASE_FIXTURE(Studio, "a render waits for a timer whose script starts a sound without a route")
{
    const Signal heard = render(waitingSound("steady.wav", ambient) + R"(
        DEF Clock TimeSensor { startTime 2000000000 }
        DEF S Script { directOutput TRUE field SFNode clip USE Clip eventIn SFBool runs
            url "javascript: function runs(is, time) { if (!is) clip.startTime = time; }" }
        ROUTE Clock.isActive TO S.runs)",
                                std::nullopt);
    CHECK(heard.onset(0) == Near{1, 1e-9});
}

TEST_CASE_FIXTURE(Studio,
                  "of a prototype's body only the first node is heard, and it may be a clip")
{
    const std::string loud = loopingSound("steady.wav", ambient);
    CHECK(steadyGain("PROTO P [] {" + loud + loud + "} P {}") == 1);
    CHECK(steadyGain("PROTO P [] { Teapot {} " + loud + "} P {}") == 0);
    CHECK(steadyGain(R"(PROTO Hum [] { AudioClip { url "steady.wav" loop TRUE } })" +
                     ("Sound { " + ambient) + "source Hum {} }") == 1);
}

TEST_CASE_FIXTURE(Studio,
                  "a url in a prototype is found beside its definition, or beside its instance")
{
    scratch.writeWave("lib/own.wav", {constant(0.25, 0.25)});
    scratch.writeWave("lib/steady.wav", {constant(0.125, 0.25)});
    scratch.write("lib/player.wrl",
                  "#VRML V2.0 utf8\nPROTO Player [ field MFString url \"own.wav\" ] { Sound {" +
                      ambient + "source AudioClip { url IS url loop TRUE } } }");
    const std::string declaration = R"(EXTERNPROTO Player [ field MFString url ] "lib/player.wrl")";

    CHECK(steadyGain(declaration + "Player {}") == 0.5);
    CHECK(steadyGain(declaration + R"(Player { url "steady.wav" })") == 1);
    CHECK(steadyGain(declaration + R"(Player { url "own.wav" })") == 0.5);
}

TEST_CASE_FIXTURE(
    Studio, "sounds that a script makes and drops are heard, and freed while their sound travels")
{
    const Signal heard =
        render(R"(DEF G Group {} DEF Clock TimeSensor { loop TRUE cycleInterval 0.05 }
        DEF S Script { field SFNode g USE G eventIn SFTime tick url "javascript:
            function tick(time) {
                var sound = new SFNode('Sound { location 0 0 -333 )" +
                   farReaching + R"( }');
                sound.source = new SFNode('AudioClip { url \"click.wav\" }');
                sound.source.startTime = time;
                g.children = sound;
            }" }
        ROUTE Clock.cycleTime TO S.tick)",
               4);

    for (const double time : {1.5, 2.5, 3.5}) {
        CHECK(heard.between(time - 0.02, time + 0.02).timeOfPeak() == Near{0.02, 1e-4});
    }
    CHECK(warnings.empty());
}

} // namespace scenesound::core::test
