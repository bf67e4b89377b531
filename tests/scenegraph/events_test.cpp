#include "tests/support/test_scene.h"

namespace scenesound::core::test {

TEST_CASE("an event runs along its routes within one timestamp, under either name of a field")
{
    TestScene scene(R"(
        DEF A Sound {} DEF B Sound {} DEF C Sound {} DEF D Sound {}
        ROUTE A.intensity_changed TO B.set_intensity
        ROUTE A.intensity TO C.intensity
        ROUTE C.intensity TO D.priority)");
    const std::string& fannedOut = scene.record("B.intensity");
    const std::string& chained = scene.record("D.priority");

    scene.advanceTo(2);
    scene.send({"A.intensity=0.5"});
    CHECK(fannedOut == "2:0.5");
    CHECK(chained == "2:0.5");
}

TEST_CASE("an output fires once a cascade, which breaks loops, and a repeated route counts once")
{
    TestScene scene(R"(
        DEF A Sound {} DEF B Sound {}
        ROUTE A.intensity TO B.intensity
        ROUTE A.intensity TO B.intensity
        ROUTE B.intensity TO A.intensity)");
    const std::string& received = scene.record("B.intensity");

    scene.send({"A.intensity=0.5"});
    scene.advanceTo(1);
    scene.send({"A.intensity=0.25"});
    CHECK(received == "0:0.5 1:0.25");
}

TEST_CASE("every event that fans in is delivered")
{
    TestScene scene(R"(
        DEF A Sound {} DEF B Sound {}
        ROUTE A.intensity TO B.intensity
        ROUTE A.priority TO B.intensity)");
    const std::string& received = scene.record("B.intensity");

    scene.send({"A.intensity=0.5", "A.priority=0.25"});
    CHECK(received == "0:0.5 0:0.25");
}

TEST_CASE("a long chain of routes needs no deep stack")
{
    std::string text = "DEF N0 Sound {}\n";
    for (int index = 1; index <= 20000; ++index) {
        const std::string name = "N" + std::to_string(index);
        text.append("DEF ")
            .append(name)
            .append(" Sound {} ROUTE N")
            .append(std::to_string(index - 1));
        text.append(".priority TO ").append(name).append(".priority\n");
    }
    TestScene scene(text);
    scene.send({"N0.priority=1"});
    CHECK(scene.get<double>("N20000.priority") == 1);
}

TEST_CASE("a route that cannot be made is a warning that says why")
{
    for (const auto& [route, cause] : std::vector<std::pair<std::string, std::string>>{
             {"S.intensity TO Gone.intensity", "no node is named 'Gone'"},
             {"S.spatialize TO S.enabled", "Sound 'S' has no output 'spatialize'"},
             {"S.enabled TO S.spatialize", "Sound 'S' has no input 'spatialize'"},
             {"S.intensity TO S.location", "it joins an SFFloat to an SFVec3f"}}) {
        CHECK(TestScene("DEF S Sound {}\nROUTE " + route).warnings() ==
              "scene:3: warning: ROUTE is skipped: " + cause + "\n");
    }
}

TEST_CASE("a removed route and a listener that has left hear nothing more")
{
    TestScene scene("DEF A Sound {} DEF B Sound {} ROUTE A.intensity TO B.intensity");
    const FieldIndex intensity = scene.node("A").field<double>("intensity");
    TestScene::Recorder leaving(scene.node("A"), intensity);
    TestScene::Recorder staying(scene.node("A"), intensity);

    leaving.stopListening();
    scene.node("A").removeRoute(intensity, {&scene.node("B"), intensity});
    scene.send({"A.intensity=0.5"});

    CHECK(leaving.events.empty());
    CHECK(staying.events == "0:0.5");
    CHECK(scene.get<double>("B.intensity") == 1);
}

TEST_CASE("an event of the wrong type is refused")
{
    TestScene scene("DEF S Sound {}");
    const Port intensity{&scene.node("S"), scene.node("S").field<double>("intensity")};
    CHECK(errorOf([&] {
              scene.scene().events().send({{intensity, true}});
          }) == Containing{"cannot take this event"});
}

} // namespace scenesound::core::test
