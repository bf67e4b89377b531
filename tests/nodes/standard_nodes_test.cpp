#include "nodes/node_table.h"
#include "scenegraph/parsers/value_parser.h"
#include "tests/support/paths.h"
#include "tests/support/test_scene.h"

#include <fstream>
#include <sstream>

namespace scenesound::core::test {

TEST_CASE("every standard node can be made and started, and takes an event at every input")
{
    CHECK(standardNodeTypes().size() == 259);

    for (const auto& [name, type] : standardNodeTypes()) {
        TestScene scene("DEF N " + name + " {}");
        scene.advanceTo(1);
        for (const FieldDeclaration& field : type.fields()) {
            if (field.isInput()) {
                scene.scene().events().send(
                    {{{&scene.node("N"), *type.find(field.name)}, field.defaultValue}});
            }
        }
        CHECK(scene.node("N").type().name() == name);
    }
}

TEST_CASE("the table agrees with the X3D object model" * doctest::skip(lacksSharedFiles()))
{
    std::ifstream table(sharedDirectory() / "reference/x3d-nodes.tsv");
    std::string line;
    std::getline(table, line);

    int rows = 0;
    for (; std::getline(table, line); ++rows) {
        INFO(line);
        std::array<std::string, 7> cells;
        std::istringstream row(line);
        for (std::string& cell : cells) {
            std::getline(row, cell, '\t');
        }
        const auto& [node, component, container, name, typeName, access, initial] = cells;

        const NodeType& type = standardNodeTypes().at(node);
        const FieldDeclaration& field = type.field(type.find(name).value());
        const bool hasSameDefault =
            initial.empty() || field.type.holdsNodes() ||
            field.defaultValue == readAttributeValue(initial, field.type, {});
        const auto wantedAccess = accessFromName(name == "channelCount" ? "inputOutput" : access);
        CHECK((field.type.name() == typeName && field.access == wantedAccess && hasSameDefault));
    }
    CHECK(rows > 2000);
}

TEST_CASE("a node that would affect the sound but has no behaviour says so, once")
{
    TestScene scene("Shape {} ScalarChaser {}\nScalarChaser {}");
    scene.advanceTo(0);
    CHECK(scene.warnings() ==
          "scene:2: warning: ScalarChaser nodes are not supported and have no effect\n");
}

} // namespace scenesound::core::test
