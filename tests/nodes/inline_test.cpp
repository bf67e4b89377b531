#include "tests/support/scratch_directory.h"
#include "tests/support/test_scene.h"

namespace scenesound::core::test {

namespace {

class InlinedClock {
public:
    InlinedClock()
    {
        scratch.write("parts/clock.x3dv", R"(#X3D V3.3 utf8
            DEF View Viewpoint {}
            DEF Clock TimeSensor { loop TRUE }
            DEF Hidden Sound {}
            Script { url "ecmascript: function shutdown() { print('gone'); }" }
            EXPORT Clock AS Ticker EXPORT Hidden)");
    }

    ScratchDirectory scratch;
};

} // namespace

TEST_CASE_FIXTURE(InlinedClock,
                  "an Inline has its own names, and shares those that are exported and imported")
{
    TestScene scene(R"(DEF I Inline { url [ "gone.wrl" "parts/clock.x3dv" ] }
        IMPORT I.Ticker AS T IMPORT I.Hidden IMPORT I.View
        DEF C AudioClip {} DEF G Group { children USE Hidden } DEF Own Viewpoint {}
        ROUTE T.cycleTime TO C.stopTime
        ROUTE Clock.cycleTime TO C.startTime)",
                    {}, scratch.path());
    scene.advanceTo(2.5);

    CHECK(scene.get<double>("C.stopTime") == 1002);
    CHECK(scene.get<Nodes>("G.children") == Nodes{&scene.node("I.Hidden")});
    CHECK(scene.get<bool>("Own.isBound"));
    CHECK(scene.warnings() == Containing{"no node is named 'Clock'"});
    CHECK(scene.warnings() == Containing{"the file of Inline 'I' exports no 'View'"});
}

TEST_CASE_FIXTURE(InlinedClock, "an Inline follows its load field, and its imports with it")
{
    TestScene scene(R"(DEF I Inline { url "parts/clock.x3dv" load FALSE } IMPORT I.Ticker
        DEF C AudioClip {} ROUTE Ticker.isActive TO C.loop ROUTE Ticker.time TO C.stopTime)",
                    {}, scratch.path());
    scene.advanceTo(1);
    CHECK(scene.get<double>("C.stopTime") == 0);

    scene.send({"I.load=TRUE"});
    scene.advanceTo(2);
    CHECK(scene.get<double>("C.stopTime") == 1002);

    scene.send({"I.load=FALSE"});
    scene.advanceTo(3);
    CHECK(scene.get<double>("C.stopTime") == 1002);
    CHECK(scene.get<Nodes>("I.content").empty());
    CHECK(scene.printed() == "gone");
    CHECK(scene.warnings().empty());
}

TEST_CASE_FIXTURE(InlinedClock, "what an Inline has unloaded is freed")
{
    TestScene scene(
        R"(DEF I Inline {} IMPORT I.Ticker DEF C AudioClip {} ROUTE Ticker.time TO C.stopTime)", {},
        scratch.path());
    for (int step = 1; step <= 500; ++step) {
        scene.send({R"(I.url="parts/clock.x3dv")"});
        scene.advanceTo(step);
        scene.scene().collectGarbage();
    }
    CHECK(scene.get<double>("C.stopTime") == 1500);
    CHECK(scene.scene().nodeCount() < 200);
}

TEST_CASE("a fault in an inlined file is a warning with its line, and the rest goes on")
{
    ScratchDirectory scratch;
    scratch.write("broken.wrl", "#VRML V2.0 utf8\n\nSound {");
    scratch.write("old.wrl", "#VRML V1.0 ascii\n");
    const TestScene scene(
        R"(Inline { url "broken.wrl" } Inline { url "old.wrl" } DEF S Sound { priority 1 })", {},
        scratch.path());

    CHECK(scene.warnings() ==
          Containing{"Inline cannot load 'broken.wrl': line 3: expected a field"});
    CHECK(scene.warnings() == Containing{"Inline cannot load 'old.wrl': this is VRML 1.0"});
    CHECK(scene.get<double>("S.priority") == 1);
}

TEST_CASE_FIXTURE(
    InlinedClock,
    "a LoadSensor tells whether all that it watches has loaded, and again after a new url")
{
    TestScene scene(R"(DEF L LoadSensor { watchList [ DEF C AudioClip { url "5.wav" }
            Inline { url "parts/clock.x3dv" } ImageTexture { url "parts/clock.x3dv" } ] })",
                    {}, scratch.path());
    const std::string& activity = scene.record("L.isActive");
    const std::string& results = scene.record("L.isLoaded");
    const std::string& times = scene.record("L.loadTime");

    scene.advanceTo(2);
    scene.send({R"(C.url="gone.wav")"});
    CHECK(activity == "0:TRUE 0:FALSE 2:TRUE 2:FALSE");
    CHECK(results == "0:TRUE 2:FALSE");
    CHECK(times == "0:1000");
    CHECK(scene.get<double>("L.progress") == 1);
}

} // namespace scenesound::core::test
