#include "tests/support/test_scene.h"

namespace scenesound::core::test {

namespace {

/// `children` starts on line 2.
std::string inJson(const std::string& children)
{
    return R"({"X3D": {"encoding": "UTF-8", "@version": "3.3", "JSON schema": "a", "@xsd:b": "c",)"
           R"("head": {"meta": [{"@name": "a"}]}, "Scene": {"-children": [)"
           "\n" +
           children + "]}}}";
}

} // namespace

TEST_CASE("JSON values are read as their fields' types, whatever the order of the members")
{
    TestScene scene(inJson(R"({"#comment": "a bell"},
        {"ROUTE": {"@fromNode": "S", "@fromField": "location", "@toNode": "T", "@toField": "scale"}},
        {"Transform": {"-children": [{"Sound": {"@USE": "S"}}], "@DEF": "T"}},
        {"Sound": {"-source": {"AudioClip": {"@DEF": "C", "@url": ["a \"b\\", "5.wav"], "@loop": true}},
                   "@location": [1, -2.5, 3e2], "@description": "\u00f6", "@DEF": "S"}},
        {"Coordinate": {"@DEF": "P", "@point": [[1, 2, 3], [4, 5, 6]]}})"));

    CHECK(scene.get<Nodes>("T.children") == Nodes{&scene.node("S")});
    CHECK(scene.get<Node*>("S.source") == &scene.node("C"));
    CHECK(scene.get<Tuple>("S.location") == Tuple{1, -2.5, 300});
    CHECK(scene.get<std::string>("S.description") == "\u00f6");
    CHECK(scene.get<Strings>("C.url") == Strings{"a \"b\\", "5.wav"});
    CHECK(scene.get<bool>("C.loop"));
    CHECK(scene.get<Floats>("P.point") == Floats{1, 2, 3, 4, 5, 6});
    CHECK(scene.warnings().empty());

    scene.send({"S.location=4 5 6"});
    CHECK(scene.get<Tuple>("T.scale") == Tuple{4, 5, 6});
}

TEST_CASE("a JSON script's code is one string, or a list of lines under its older name")
{
    for (
        const std::string code :
        {R"("#sourceCode": "ecmascript: function initialize() { print(n); }")",
         R"("#sourceText": ["ecmascript:", "// a remark", "function initialize() { print(n); }"])"}) {
        TestScene scene(inJson(R"({"Script": {)" + code + R"(, "field": [
            {"@name": "n", "@type": "SFInt32", "@accessType": "initializeOnly", "@value": 7}]}})"));
        scene.advanceTo(0);
        CHECK(scene.printed() == "7");
    }
}

TEST_CASE("faults in JSON are told with their lines")
{
    CHECK(TestScene(inJson("\r\n{\"Sound\": {\"@intensity\": \"loud\"}},\n{\"Teapot\": {}}"))
              .warnings() ==
          "scene:3: warning: the value of Sound's 'intensity' is ignored: expected a value of type "
          "SFFloat, found 'loud'\nscene:4: warning: unknown node 'Teapot' is skipped\n");
    CHECK(errorOf([] { TestScene scene(inJson("\n{\"Sound\": {\"@intensity\" 1}}")); }) ==
          Containing{"scene:3: error: malformed JSON: unexpected number literal; expected ':'"});
}

TEST_CASE("a number in JSON that is not finite is a warning")
{
    for (const std::string number : {"NaN", "-Infinity", "1e999"}) {
        TestScene scene(R"({"X3D": {"Scene": {"-children": [{"Sound": {"@DEF": "S",
            "@description": "a \\\" NaN", "@location": [1, )" +
                        number + ", 3]}}]}}}");
        CHECK(scene.get<Tuple>("S.location") == Tuple{});
        CHECK(scene.get<std::string>("S.description") == Containing{"NaN"});
        CHECK(scene.warnings() == Containing{"scene:1: warning: the value of Sound's 'location'"});
    }
}

} // namespace scenesound::core::test
