#include "tests/support/test_scene.h"

#include <sstream>

namespace scenesound::core::test {

TEST_CASE("every field type is read, single and multiple")
{
    const std::vector<std::tuple<std::string, std::string, FieldValue, FieldValue>> cases{
        {"Bool", "TRUE", true, Integers{1, 1}},
        {"Int32", "-0x10", -16, Integers{-16, -16}},
        {"Float", "+.5e1", 5.0, Floats{5, 5}},
        {"Double", "0.1", 0.1, Doubles{0.1, 0.1}},
        {"Time", "968631646.59428", 968631646.59428, Doubles{968631646.59428, 968631646.59428}},
        {"String", R"("a \"b\" \\ #c")", R"(a "b" \ #c)", Strings(2, R"(a "b" \ #c)")},
        {"Vec2f", "1 2", Tuple{1, 2}, Floats{1, 2, 1, 2}},
        {"Vec2d", "1 2", Tuple{1, 2}, Doubles{1, 2, 1, 2}},
        {"Vec3f", "1,2,3", Tuple{1, 2, 3}, Floats{1, 2, 3, 1, 2, 3}},
        {"Vec3d", "1 2 3", Tuple{1, 2, 3}, Doubles{1, 2, 3, 1, 2, 3}},
        {"Vec4f", "1 2 3 4", Tuple{1, 2, 3, 4}, Floats{1, 2, 3, 4, 1, 2, 3, 4}},
        {"Vec4d", "1 2 3 4", Tuple{1, 2, 3, 4}, Doubles{1, 2, 3, 4, 1, 2, 3, 4}},
        {"Color", "1 0 1", Tuple{1, 0, 1}, Floats{1, 0, 1, 1, 0, 1}},
        {"ColorRGBA", "1 0 1 0", Tuple{1, 0, 1, 0}, Floats{1, 0, 1, 0, 1, 0, 1, 0}},
        {"Rotation", "0 1 0 3", Tuple{0, 1, 0, 3}, Floats{0, 1, 0, 3, 0, 1, 0, 3}},
        {"Image", "1 1 4 0xFFFFFFFF", Integers{1, 1, 4, -1}, Integers{1, 1, 4, -1, 1, 1, 4, -1}},
        {"Matrix3f", "7 7 7 7 7 7 7 7 7", Floats(9, 7), Floats(18, 7)},
        {"Matrix3d", "7 7 7 7 7 7 7 7 7", Doubles(9, 7), Doubles(18, 7)},
        {"Matrix4f", "7 7 7 7 7 7 7 7 7 7 7 7 7 7 7 7", Floats(16, 7), Floats(32, 7)},
        {"Matrix4d", "7 7 7 7 7 7 7 7 7 7 7 7 7 7 7 7", Doubles(16, 7), Doubles(32, 7)},
        {"Node", "NULL", static_cast<Node*>(nullptr), Nodes{}},
    };

    for (const auto& [element, text, single, multiple] : cases) {
        std::ostringstream script;
        script << "DEF S Script { field SF" << element << " one " << text << " initializeOnly MF"
               << element << " two [" << text << ", " << text << "] }";
        INFO(script.str());

        const TestScene scene(script.str());
        CHECK((scene.value("S.one") == single));
        CHECK((scene.value("S.two") == multiple));
    }
}

TEST_CASE("USE gives a node a second parent, and a repeated DEF means the newer node")
{
    const TestScene scene(R"(
        DEF A Group { children DEF Leaf Shape {} }
        DEF B Group { children [ USE Leaf DEF Leaf Group {} USE Leaf ] })");

    const Node* first = scene.get<Nodes>("A.children").at(0);
    const auto& children = scene.get<Nodes>("B.children");
    CHECK(children.at(0) == first);
    CHECK(first->parents().size() == 2);
    CHECK(children.at(2) == children.at(1));
}

TEST_CASE("VRML97's field names and X3D's are the same fields")
{
    const TestScene scene(R"(
        DEF S Switch { choice [ Group {} ] }
        DEF L LOD { level [ Group {} Group {} ] }
        DEF C Collision { collide FALSE })");

    CHECK(scene.get<Nodes>("S.children").size() == 1);
    CHECK(scene.get<Nodes>("L.children").size() == 2);
    CHECK_FALSE(scene.get<bool>("C.enabled"));
    CHECK(scene.warnings().empty());
}

TEST_CASE("ClassicVRML's header statements are read")
{
    const TestScene scene(
        "#X3D V4.0 utf8\nPROFILE Immersive COMPONENT Sound:2 COMPONENT Time : 1\n"
        "UNIT length metres 1 META \"a\" \"b\" DEF S Sound { intensity 0.5 } EXPORT S AS T");
    CHECK(scene.get<double>("S.intensity") == 0.5);
    CHECK(scene.warnings().empty());
}

TEST_CASE("an unknown node is skipped with a warning, and the names within it still count")
{
    const TestScene scene(R"(DEF Odd Teapot { size 1 2 "}" lid [ DEF Inner AudioClip {} ] }
        DEF S Sound { source USE Inner } USE Odd
        ROUTE Odd.steam TO S.intensity)");

    CHECK(scene.warnings() == "scene:2: warning: unknown node 'Teapot' is skipped\n");
    CHECK(scene.get<Node*>("S.source") == &scene.node("Inner"));
}

TEST_CASE("a field or a value that is of no use is a warning, and the rest of the node counts")
{
    for (const auto& [field, warning] : std::vector<std::pair<std::string, std::string>>{
             {"volume 1 2 3", "Sound has no field 'volume'"},
             {"intensity \"loud\"", "it is no SFFloat"},
             {"location 1 2 3 4", "it is no SFVec3f"},
             {"intensity NaN", "is not a usable number"},
             {"intensity 1e999", "is not a usable number"},
             {"source USE Nothing", "USE 'Nothing' is skipped"},
             {"field SFInt32 own 1", "Sound cannot declare fields"}}) {
        const TestScene scene("DEF S Sound {\n" + field + "\npriority 1 }");
        CHECK(scene.warnings() == Containing{"scene:3: warning: "});
        CHECK(scene.warnings() == Containing{warning});
        CHECK(scene.get<double>("S.intensity") == 1);
        CHECK(scene.get<double>("S.priority") == 1);
    }
}

TEST_CASE("a fault of syntax is an error with its line and its cause")
{
    for (const auto& [text, error] : std::vector<std::pair<std::string, std::string>>{
             {"Sound {\n location 1 2\n}",
              "scene:3: error: a value of type SFVec3f needs 3 numbers"},
             {"Sound {\n\n intensity loud }",
              "scene:4: error: expected a value of type SFFloat, found 'loud'"},
             {"Group {\n children Sound {}\n",
              "scene:3: error: expected a field or the '}' that closes Group of line 2"},
             {"Sound {\nShape {} }",
              "scene:3: error: expected a field or the '}' that closes Sound of line 2"},
             {"Group { children [\n Sound {}\n}",
              "scene:4: error: expected a node or the ']' that closes the list of line 2"},
             {"\nAudioClip { url \"a.wav }\n\n",
              "scene:3: error: the string that starts here has no closing quote"},
             {"Sound {}\r\n\r}", "scene:4: error: expected a node, found '}'"},
             {"ROUTE A.b C.d", "scene:2: error: expected TO"}}) {
        CHECK(errorOf([&source = text] { TestScene scene(source); }) == Containing{error});
    }
}

TEST_CASE("nesting and the number of nodes have limits, which the error names")
{
    const std::string nested = "Group { children Group { children Group {} } }";
    CHECK(errorOf([&] { TestScene(nested, {.nesting = 3}); }) == "no error");
    CHECK(errorOf([&] { TestScene(nested, {.nesting = 2}); }) == Containing{"limit of 2 levels"});
    CHECK(errorOf([&] { TestScene(nested, {.nodes = 2}); }) == Containing{"limit of 2 nodes"});
}

} // namespace scenesound::core::test
