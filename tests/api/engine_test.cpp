#include "tests/support/hosts.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

TEST_CASE_FIXTURE(
    Studio, "the library renders the command's samples, in reads of any length or into a file")
{
    const std::string scene =
        waitingSound("tone.wav", farReaching) +
        animation("Sound.location", 1, {{-20, 0, 5}, {20, 0, 5}}) +
        "DEF Once TimeSensor { loop TRUE stopTime 0 } ROUTE Once.cycleTime TO Clip.startTime";
    const Signal expected = render(scene, 0.6);

    scenesound::Engine engine(scratch / "scene.wrl", offlineSettings());
    CHECK(expected.peak() > 0.4);
    CHECK(renderFor(engine, 0.25).samples == expected.between(0, 0.25).samples);
    CHECK(renderFor(engine, 0.125).samples == expected.between(0.25, 0.375).samples);

    engine.renderToFile(scratch / "rest.wav", 0.125);
    CHECK(decodeWave(readFile(scratch / "rest.wav")).at(0).samples ==
          expected.between(0.375, 0.5).samples);
}

TEST_CASE_FIXTURE(Studio, "taking the frames that are ready does not step the world")
{
    scenesound::Engine engine(scratch.writeScene(waitingSound("steady.wav", ambient)),
                              offlineSettings());
    engine.send("Clip", "startTime", engine.scene().loadTime() + 0.5);
    engine.advanceTo(1);

    std::vector<Signal> heard(1);
    for (std::array<float, 256> block{};
         engine.readyFrames() >= block.size() && engine.time() == 1;) {
        engine.render(block);
        appendBlock(heard, block);
    }
    CHECK(engine.time() == 1);
    CHECK(heard[0].duration() > 0.97);
    CHECK(heard[0].onset(0.25) == Near{0.5});
}

TEST_CASE_FIXTURE(Studio, "a file without a duration ends when the last sound has arrived")
{
    scenesound::Engine engine(
        scratch.writeScene(waitingSound("steady.wav", farReaching + "location 0 0 -161.5")),
        offlineSettings());
    engine.send("Clip", "startTime", "now+0.1");
    engine.renderToFile(scratch / "all.wav");

    const Signal heard = decodeWave(readFile(scratch / "all.wav")).at(0);
    CHECK(heard.onset(0.25) == Near{0.6, 1.5 / 48000});
    CHECK(heard.offset(0.25) == Near{0.85, 1.5 / 48000});
    CHECK(heard.duration() < 0.88);
}

TEST_CASE_FIXTURE(Studio, "what a host moves at its own rate has a steady Doppler shift")
{
    const auto file = scratch.writeScene("DEF Cart Transform { children " +
                                         loopingSound("tone.wav", farReaching) + "}");
    for (const int rate : {12, 25, 60, 500}) {
        for (const bool asksForMore : {false, true}) {
            CAPTURE(rate);
            CAPTURE(asksForMore);
            scenesound::Engine engine(file, offlineSettings());
            std::vector<Signal> heard(1);
            std::vector<float> block;
            for (int frame = 0; frame <= 2 * rate; ++frame) {
                const double time = static_cast<double>(frame) / rate;
                engine.setListener(Pose{.position = {0, 0, 100 - 10 * time}});
                engine.send("Cart", "translation", Vec3{0, 0, 20 * time});
                engine.advanceTo(time);
                block.resize(asksForMore ? static_cast<std::size_t>(48000 / rate)
                                         : engine.readyFrames());
                engine.render(block);
                appendBlock(heard, block);
            }
            const Signal steady = heard[0].between(0.9, 1.8);
            CHECK(decibels(steady.residualBeside(1000.0 * 353 / 323) / steady.rms()) < -80);
        }
    }
}

TEST_CASE_FIXTURE(Studio, "a watch gives each value with its exact time, may answer with events, "
                          "and ends with its subscription")
{
    scenesound::Engine engine(
        scratch.writeScene(waitingSound("steady.wav", ambient) +
                           "DEF Button TouchSensor {} ROUTE Button.touchTime TO Clip.startTime"),
        offlineSettings());
    std::string seen;
    Subscription subscription =
        engine.watch("Clip", "isActive", [&](const Value& value, double time) {
            seen += toText(time) + (value.isTrue() ? ":on " : ":off ");
            engine.send("Sound", "intensity", 0.5);
            CHECK(publicErrorOf([&] { engine.advanceTo(9); }) ==
                  Containing{"from within a callback"});
        });

    engine.advanceTo(0.1);
    engine.touch("Button");
    engine.advanceTo(0.5);
    CHECK(seen == "0.1:on 0.35:off ");
    CHECK(renderFor(engine, 0.3).at(0.29) == Near{0.25});

    subscription = {};
    engine.touch("Button");
    CHECK(seen == "0.1:on 0.35:off ");
}

TEST_CASE_FIXTURE(Studio,
                  "values of each kind go in and come out, and one that does not fit is named")
{
    scenesound::Engine engine(scratch.writeScene("DEF Arm Transform {} DEF Choice Switch {} DEF "
                                                 "Info WorldInfo {} DEF Points Coordinate {}"),
                              offlineSettings());
    const auto echo = [&](const char* node, const char* field, const Value& value) {
        engine.send(node, field, value);
        return engine.scene().find(node).get(field);
    };

    CHECK(echo("Arm", "translation", Vec3{1, 2, 3}).vec3() == Vec3{1, 2, 3});
    CHECK(echo("Arm", "rotation", "0 1 0 1.5").numbers == std::vector<double>{0, 1, 0, 1.5});
    CHECK(echo("Arm", "rotation", {1, 0, 0, 2}).numbers == std::vector<double>{1, 0, 0, 2});
    CHECK(echo("Info", "info", std::vector<std::string>{"a", "b"}).strings.size() == 2);
    CHECK(echo("Choice", "whichChoice", 3).number() == 3);
    CHECK(!echo("Arm", "visible", false).isTrue());
    CHECK(echo("Info", "title", "\"a\" b").string() == "\"a\" b");
    CHECK(echo("Points", "point", std::vector<double>{1, 2, 3, 4, 5, 6}).numbers.size() == 6);
    CHECK(echo("Arm", "children", "DEF Lamp PointLight {}").node().name() == "Lamp");
    CHECK(echo("Choice", "children", engine.scene().find("Lamp")).node() ==
          engine.scene().find("Lamp"));
    CHECK(echo("Arm", "children", {}).nodes.empty());

    CHECK(publicErrorOf([&] { engine.send("Arm", "translation", 1.0); }) ==
          "cannot send to Arm.translation: an SFVec3f takes 3 numbers, and not 1");
    CHECK(publicErrorOf([&] { engine.send("Choice", "whichChoice", 0.5); }) ==
          Containing{"cannot hold 0.5"});
    CHECK(publicErrorOf([&] {
              engine.send("Arm", "scale", Vec3{1, NAN, 1});
          }) == Containing{"cannot hold nan"});
    CHECK(publicErrorOf([&] { engine.send("Leg", "scale", 1); }) ==
          Containing{"the scene has Arm, Choice"});
    CHECK(publicErrorOf([&] { (void)engine.scene().find("Arm").get("colour"); }) ==
          Containing{"has no field 'colour'; it has"});
}

TEST_CASE_FIXTURE(Studio, "the scene lists what is shown with its transforms and scopes")
{
    const scenesound::Engine engine(scratch.writeScene(R"(
        PROTO Ball [] { Shape { geometry Sphere {} } }
        Background {}
        Transform { translation 1 0 0 scale 2 2 2 children [
            DirectionalLight {}
            Switch { whichChoice 1 choice [ PointLight {} DEF Toy Ball {} ] } ] }
        USE Toy)"),
                                    offlineSettings());

    const std::vector<PlacedNode> shown = engine.scene().shown();
    std::string types;
    for (const PlacedNode& placed : shown) {
        types += placed.node.type() + " ";
    }
    REQUIRE(types == "Scene Background Transform DirectionalLight Switch Shape Shape ");
    CHECK(shown[5].toWorld.transformPoint({1, 1, 0}) == Vec3{3, 2, 0});
    CHECK(shown[6].toWorld == Matrix4());
    CHECK(shown[5].node == shown[6].node);
    CHECK(std::pair(shown[3].scopeBegin, shown[3].scopeEnd) ==
          std::pair<std::size_t, std::size_t>(3, 6));
    CHECK(engine.scene().bound("Background") == shown[1].node);
    CHECK(!engine.scene().bound("Fog"));
    CHECK(!tessellate(shown[5].node.get("geometry").node()).triangles.empty());
}

TEST_CASE_FIXTURE(
    Studio,
    "warnings come by callback, errors name their place, and handles outlive their engine safely")
{
    Settings withCallback = offlineSettings();
    std::vector<Message> messages;
    withCallback.onWarning = [&](const Message& message) { messages.push_back(message); };

    scenesound::Node clip;
    Subscription subscription;
    {
        scenesound::Engine engine(scratch.writeScene(loopingSound("missing.wav")), withCallback);
        REQUIRE(messages.size() == 1);
        CHECK(messages[0].line == 2);
        CHECK(messages[0].text == Containing{"missing.wav"});
        CHECK(engine.sounds().at(0).reason == Containing{"missing.wav"});

        clip = engine.sounds().at(0).node.get("source").node();
        subscription = clip.watch([](std::string_view) {});
        scenesound::Engine other(scratch / "scene.wrl", withCallback);
        CHECK(publicErrorOf([&] { other.send(clip, "loop", false); }) ==
              Containing{"another engine"});
        CHECK(publicErrorOf([&] { engine.play(1); }) == Containing{"offline"});
        CHECK(publicErrorOf([&] { engine.advanceTo(1.8e9); }) ==
              Containing{"seconds after the load"});
        CHECK(publicErrorOf([&] {
                  engine.setListener(Pose{.forward = {0, 2, 0}});
              }) == Containing{"parallel"});
    }
    CHECK(publicErrorOf([&] { (void)clip.type(); }) == Containing{"engine is gone"});

    const auto errorWith = [&](const Settings& given) {
        return publicErrorOf(
            [&] { scenesound::Engine(scratch.writeScene("\nGroup { children [ }"), given); });
    };
    CHECK(errorWith(offlineSettings()) == Containing{"scene.wrl:3: "});
    CHECK(errorWith({.output = Output::Offline, .rate = 5}) ==
          "the rate must be from 4000 to 7.68e+05, and is 5");
    CHECK(errorWith({.output = Output::Offline, .backEnd = "alsa"}) ==
          Containing{"there are native, openal"});
    CHECK(errorWith({.device = "Horn"}) == Containing{"no sound device is named 'Horn'"});
}

} // namespace scenesound::core::test
