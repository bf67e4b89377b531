#include "tests/support/scratch_directory.h"
#include "tests/support/test_scene.h"

namespace scenesound::core::test {

namespace {

/// `body` starts on line 2.
std::string inX3d(const std::string& body)
{
    return "<X3D version='4.0' xmlns:xsd='x' xsd:schema='y'><head><meta "
           "name='a'/></head><Scene>\n" +
           body + "</Scene></X3D>";
}

} // namespace

TEST_CASE("XML attributes are read as their fields' types")
{
    const TestScene scene(inX3d(R"(
        <Sound DEF='S' location='1, 2, 3' spatialize='false' description='a "b" &amp; c' class='x'>
          <AudioClip DEF='Many' url='"a b.wav" "c.wav"'/>
        </Sound>
        <AudioClip DEF='Bare' url='a b.wav'/>
        <Background DEF='Empty' skyColor=''/>)"));

    CHECK(scene.get<Tuple>("S.location") == Tuple{1, 2, 3});
    CHECK_FALSE(scene.get<bool>("S.spatialize"));
    CHECK(scene.get<std::string>("S.description") == "a \"b\" & c");
    CHECK(scene.get<Strings>("Many.url") == Strings{"a b.wav", "c.wav"});
    CHECK(scene.get<Strings>("Bare.url") == Strings{"a b.wav"});
    CHECK(scene.get<Floats>("Empty.skyColor").empty());
    CHECK(scene.warnings().empty());
}

TEST_CASE("an element goes into the field that it names, its usual one, or the one that was meant")
{
    const TestScene scene(inX3d(R"(
        <Shape DEF='Box'><Appearance DEF='Look'><MovieTexture DEF='Film'/></Appearance></Shape>
        <Collision DEF='Wall'><Shape USE='Box' containerField='proxy'/></Collision>
        <Sound DEF='S'>
          <MovieTexture USE='Film'/>
          <MetadataSet DEF='Set'><Shape USE='Box'/><MetadataFloat DEF='Number'/></MetadataSet>
        </Sound>)"));

    CHECK(scene.get<Node*>("Look.texture") == &scene.node("Film"));
    CHECK(scene.get<Node*>("Wall.proxy") == &scene.node("Box"));
    CHECK(scene.get<Node*>("S.source") == &scene.node("Film"));
    CHECK(scene.get<Node*>("S.metadata") == &scene.node("Set"));
    CHECK(scene.get<Nodes>("Set.value") == Nodes{&scene.node("Box"), &scene.node("Number")});
}

TEST_CASE("XML routes, Script fields and CDATA are read")
{
    TestScene scene(inX3d(R"(
        <Transform DEF='A'/>
        <ROUTE fromNode='A' fromField='translation' toNode='Code' toField='place'/>
        <Script DEF='Code'>
          <field name='place' type='SFVec3f' accessType='inputOutput' value='1 1 1'/>
          <field name='node' type='SFNode' accessType='initializeOnly'><Transform USE='A'/></field>
          <![CDATA[ ecmascript: 1 < 2 ]]>
        </Script>)"));

    CHECK(scene.get<Node*>("Code.node") == &scene.node("A"));
    CHECK(scene.get<std::string>("Code.sourceCode") == "ecmascript: 1 < 2");
    scene.send({"A.translation=4 5 6"});
    CHECK(scene.get<Tuple>("Code.place") == Tuple{4, 5, 6});
}

TEST_CASE("a bad attribute and an unknown element are warnings with their tag's first line")
{
    const TestScene scene(inX3d("<Sound DEF='S'\n intensity='loud'\n priority='1'/>\n<Teapot/>"));
    CHECK(scene.warnings() ==
          Containing{"scene:2: warning: the value of Sound's 'intensity' is ignored"});
    CHECK(scene.warnings() == Containing{"scene:5: warning: unknown node 'Teapot'"});
    CHECK(scene.get<double>("S.priority") == 1);
}

TEST_CASE("malformed XML, and XML that is no X3D, are errors with their line")
{
    CHECK(errorOf([] { TestScene(inX3d("<Group>\n</Sound>")); }) ==
          Containing{"scene:3: error: malformed XML"});
    CHECK(errorOf([] { TestScene("<svg/>"); }) ==
          Containing{"scene:1: error: this is no X3D file"});
    CHECK(errorOf([] { TestScene(inX3d("<Group><Group/></Group>"), {.nesting = 1}); }) ==
          Containing{"limit of 1 levels"});
}

TEST_CASE("XML that has zero bytes even as UTF-8 is refused")
{
    const std::string text("<\0\0\0?\0\0\0", 8);
    CHECK(errorOf([&] { TestScene scene(text); }) == Containing{"it starts with zero bytes"});
}

TEST_CASE("a lone carriage return ends a line of XML")
{
    CHECK(TestScene("<X3D><Scene>\r\r\n\r<Glow/></Scene></X3D>").warnings() ==
          Containing{"scene:4: "});
}

TEST_CASE("XML fetches no DTD and expands no entity")
{
    ScratchDirectory scratch;
    const std::string broken = scratch.write("broken.dtd", "<!this is no DTD");
    const std::string secret = scratch.write("secret", "<Sound DEF='Secret'/>");

    CHECK(errorOf([&] { TestScene("<!DOCTYPE X3D SYSTEM '" + broken + "'>" + inX3d("")); }) ==
          "no error");
    for (const std::string& definition : {"SYSTEM '" + secret + "'", std::string("'text'")}) {
        const std::string text = "<!DOCTYPE X3D [<!ENTITY e " + definition + ">]>" + inX3d("&e;");
        CHECK(errorOf([&] { TestScene scene(text); }) == Containing{"entity 'e' is not expanded"});
    }

    // Beside a DTD that is not read, an unknown entity is no fault of syntax.
    TestScene scene("<!DOCTYPE X3D SYSTEM 'x3d.dtd'>" + inX3d("<Sound intensity='&half;'/>"));
    CHECK(scene.warnings() == Containing{"entity 'half' is not expanded"});
}

} // namespace scenesound::core::test
