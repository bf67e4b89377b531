#include "tests/support/test_scene.h"

namespace scenesound::core::test {

TEST_CASE("filters, toggles and triggers answer TRUE and FALSE as the standard says")
{
    TestScene scene(R"(DEF F BooleanFilter {} DEF T BooleanToggle {} DEF B BooleanTrigger {}
        DEF I IntegerTrigger { integerKey 7 } DEF M TimeTrigger {}
        ROUTE M.triggerTime TO B.set_triggerTime)");
    const std::vector<std::pair<const std::string&, std::string>> expectations{
        {scene.record("F.inputTrue"), "1:TRUE 3:TRUE"},
        {scene.record("F.inputFalse"), "2:FALSE"},
        {scene.record("F.inputNegate"), "1:FALSE 2:TRUE 3:FALSE"},
        {scene.record("T.toggle"), "1:TRUE 3:FALSE"},
        {scene.record("I.triggerValue"), "1:7 3:7"},
        {scene.record("M.triggerTime"), "1:1001 2:1002 3:1003"},
        {scene.record("B.triggerTrue"), "1:TRUE 2:TRUE 3:TRUE"}};

    for (const int time : {1, 2, 3}) {
        scene.advanceTo(time);
        const std::string event = time == 2 ? ".set_boolean=FALSE" : ".set_boolean=TRUE";
        scene.send({"F" + event, "T" + event, "I" + event, "M" + event});
    }
    for (const auto& [events, expected] : expectations) {
        CHECK(events == expected);
    }
}

TEST_CASE("a sequencer sends one value for each interval that the fraction comes into")
{
    TestScene scene(R"(DEF I IntegerSequencer { key [ 0.25 0.5 0.75 ] keyValue [ 4 5 6 ] }
        DEF B BooleanSequencer { key [ 0 0.5 ] keyValue [ FALSE TRUE ] })");
    const std::string& integers = scene.record("I.value_changed");
    const std::string& truths = scene.record("B.value_changed");

    for (const std::string fraction : {"0", "0.3", "0.5", "0.6", "1", "0.1"}) {
        scene.send({"I.set_fraction=" + fraction, "B.set_fraction=" + fraction});
    }
    CHECK(integers == "0:4 0:5 0:6 0:4");
    CHECK(truths == "0:FALSE 0:TRUE 0:FALSE");
}

TEST_CASE("a sequencer steps round in both directions")
{
    TestScene scene("DEF I IntegerSequencer { key [ 0 0.5 1 ] keyValue [ 4 5 6 ] }");
    const std::string& values = scene.record("I.value_changed");
    for (const char* event :
         {"I.next=TRUE", "I.next=FALSE", "I.next=TRUE", "I.next=TRUE", "I.previous=TRUE"}) {
        scene.send({event});
    }
    CHECK(values == "0:5 0:6 0:4 0:6");
}

} // namespace scenesound::core::test
