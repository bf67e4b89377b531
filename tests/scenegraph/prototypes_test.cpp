#include "tests/support/scratch_directory.h"
#include "tests/support/test_scene.h"

namespace scenesound::core::test {

namespace {

const std::string bellPrototype = R"(
    PROTO Bell [ field SFVec3f at 1 2 3  exposedField SFFloat power 0.5
                 eventIn SFTime ring  eventOut SFBool isRinging ] {
        DEF S Sound { location IS at  intensity IS power  priority IS power
            source DEF C AudioClip { url "5.wav"  set_startTime IS ring  isActive IS isRinging } }
    }
)";

} // namespace

TEST_CASE("each instance has its own nodes, with the interface's values or their defaults")
{
    TestScene scene(bellPrototype + "DEF A Bell { at 4 5 6 power 0.25 } DEF B Bell {}");
    CHECK(scene.get<Tuple>("A.S.location") == Tuple{4, 5, 6});
    CHECK(scene.get<double>("A.S.intensity") == 0.25);
    CHECK(scene.get<Tuple>("B.S.location") == Tuple{1, 2, 3});
    CHECK(&scene.node("A").actual() == &scene.node("A.S"));
    CHECK(scene.warnings().empty());
}

TEST_CASE("events pass through IS in both directions, for one instance alone")
{
    TestScene scene(bellPrototype + R"(DEF A Bell {} DEF B Bell {} DEF Echo Sound {}
        ROUTE A.power_changed TO Echo.intensity)");
    const std::string& ringsOfA = scene.record("A.isRinging");
    const std::string& ringsOfB = scene.record("B.isRinging");

    scene.send({"A.ring=1001", "A.power=0.75"});
    scene.advanceTo(10);
    CHECK(ringsOfA == "1:TRUE 6:FALSE");
    CHECK(ringsOfB.empty());
    CHECK(scene.get<double>("A.S.intensity") == 0.75);
    CHECK(scene.get<double>("Echo.intensity") == 0.75);
    CHECK(scene.get<double>("B.S.intensity") == 0.5);

    // All that are joined to one field follow any of them.
    scene.send({"A.S.priority=0.125"});
    CHECK(scene.get<double>("A.S.intensity") == 0.125);
    CHECK(scene.get<double>("Echo.intensity") == 0.125);
}

TEST_CASE("an event that the body ignores is not echoed by the interface")
{
    TestScene scene(R"(PROTO Timer [ exposedField SFTime startTime 1000 ] {
            TimeSensor { cycleInterval 5 startTime IS startTime } }
        DEF T Timer {})");
    const std::string& echoes = scene.record("T.startTime");
    scene.advanceTo(1);
    scene.send({"T.startTime=1001"});
    CHECK(echoes.empty());
}

TEST_CASE("prototypes nest, and each has its own names for nodes and for prototypes")
{
    TestScene scene(R"(
        DEF S Sound { priority 1 }
        PROTO Outer [ exposedField SFFloat level 0.5 ] {
            PROTO Inner [ exposedField SFFloat amount 0 ] { DEF S Sound { intensity IS amount } }
            Group { children [ DEF S Inner { amount IS level } USE Outside ] }
        }
        DEF O Outer { level 0.25 }
        DEF G Group { children USE S }
        Inner {})");

    CHECK(scene.get<double>("O.S.S.intensity") == 0.25);
    scene.send({"O.level=0.75"});
    CHECK(scene.get<double>("O.S.S.intensity") == 0.75);
    CHECK(*scene.get<Nodes>("G.children").at(0)->find<double>("priority") == 1);
    CHECK(scene.warnings() == Containing{"scene:6: warning: USE 'Outside' is skipped"});
    CHECK(scene.warnings() == Containing{"scene:10: warning: unknown node 'Inner'"});
}

TEST_CASE("nodes come through IS, and a default that is replaced is not made")
{
    TestScene scene(R"(
        PROTO Holder [ exposedField MFNode parts AudioClip { url "missing" }
                       eventIn MFNode add ] {
            DEF G Group { children IS parts addChildren IS add } }
        DEF A Holder { parts [ DEF X Sound {} ] }
        DEF B Holder { parts [] }
        DEF Y Sound {} DEF Z Sound {})");

    scene.send({"A.add=USE Y", "A.add=USE Z"});
    const Nodes expected{&scene.node("X"), &scene.node("Y"), &scene.node("Z")};
    CHECK(scene.get<Nodes>("A.G.children") == expected);
    CHECK(scene.get<Nodes>("A.parts") == expected);
    CHECK(scene.get<Nodes>("B.G.children").empty());
    CHECK(scene.warnings().empty());
}

TEST_CASE("instances do not share their default nodes")
{
    const TestScene scene(
        R"(PROTO P [ field SFNode clip AudioClip {} ] { DEF S Sound { source IS clip } }
        DEF A P {} DEF B P {})");
    CHECK(scene.get<Node*>("A.S.source") != nullptr);
    CHECK(scene.get<Node*>("A.S.source") != scene.get<Node*>("B.S.source"));
}

TEST_CASE("an IS that cannot be is a warning")
{
    for (const auto& [body, warning] : std::vector<std::pair<std::string, std::string>>{
             {"location IS power", "joins the SFVec3f 'location' to the SFFloat 'power'"},
             {"intensity IS strength", "PROTO 'P' has no field 'strength'"},
             {"loudness IS power", "Sound has no field 'loudness'"},
             {"source AudioClip { isActive IS flag }", "no value or event can pass"}}) {
        const TestScene scene(
            "PROTO P [ field SFFloat power 1 field SFBool flag TRUE ] { Sound { " + body +
            " } } P {}");
        CHECK(scene.warnings() == Containing{warning});
    }
    CHECK(TestScene("Sound { intensity IS power }").warnings() ==
          Containing{"no prototype's body"});
}

TEST_CASE(
    "an EXTERNPROTO is the named prototype of the first file that has it, or that file's first")
{
    ScratchDirectory scratch;
    scratch.write("lib/all.wrl", "#VRML V2.0 utf8\nPROTO First [] { DEF S Sound { priority 1 } }" +
                                     bellPrototype +
                                     "Sound { source AudioClip { url \"missing\" } }");
    TestScene scene(R"(EXTERNPROTO Gong [ field SFVec3f at ] [ "gone.wrl#Bell" "lib/all.wrl#Bell" ]
        EXTERNPROTO Any [] "lib/all.wrl"
        EXTERNPROTO Unused [] "gone.wrl"
        DEF G Gong { at 7 8 9 } DEF A Any {})",
                    {}, scratch.path());
    scene.advanceTo(0);

    CHECK(scene.get<Tuple>("G.S.location") == Tuple{7, 8, 9});
    CHECK(scene.get<double>("G.S.intensity") == 0.5);
    CHECK(scene.get<double>("A.S.priority") == 1);
    CHECK(scene.scene().diagnostics().warnings().size() == 1);
    CHECK(scene.warnings() == Containing{"falls back on 'lib/all.wrl#Bell' after 'gone.wrl#Bell'"});
}

TEST_CASE("an EXTERNPROTO that cannot be loaded gives one warning, and its routes give none")
{
    ScratchDirectory scratch;
    scratch.write("a.wrl", "#VRML V2.0 utf8\nEXTERNPROTO P [] \"b.wrl#P\"");
    scratch.write("b.wrl", "#VRML V2.0 utf8\nEXTERNPROTO P [] \"a.wrl#P\"");

    for (const std::string url : {"urn:inet:vendor.invalid:node:P", "gone.wrl", "a.wrl#Q"}) {
        const TestScene scene("EXTERNPROTO P [ exposedField SFFloat x ] \"" + url +
                                  "\" DEF A P { x 1 } DEF B P {} ROUTE A.x TO B.x",
                              {}, scratch.path());
        CHECK(scene.scene().diagnostics().warnings().size() == 1);
        CHECK(scene.warnings() == Containing{"EXTERNPROTO 'P' cannot load '" + url});
    }

    const TestScene circle(R"(EXTERNPROTO P [] "a.wrl#P" DEF A P {})", {}, scratch.path());
    CHECK(circle.node("A").actual().type().name() == "P");
}

TEST_CASE("an EXTERNPROTO for a standard node is that node, if it has the declared fields")
{
    const TestScene scene(R"(
        EXTERNPROTO Watch [ exposedField MFNode watchList ] "urn:web3d:x3d:node:LoadSensor"
        EXTERNPROTO BooleanToggle [ eventIn SFBool set_boolean ] "gone.wrl"
        EXTERNPROTO Delay [ eventIn SFTime trigger ] "gone.wrl"
        DEF W Watch {} DEF T BooleanToggle {} DEF D Delay {})");
    CHECK(scene.node("W").type().name() == "LoadSensor");
    CHECK(scene.node("T").type().prototype() == nullptr);
    CHECK(scene.node("D").type().prototype() != nullptr);
}

TEST_CASE("an XML instance goes into the field that its first node would")
{
    const TestScene scene(R"(<X3D><Scene><ProtoDeclare name='Clip'><ProtoInterface>
          <field name='speed' type='SFFloat' accessType='inputOutput' value='2'/></ProtoInterface>
          <ProtoBody><AudioClip DEF='C'><IS><connect nodeField='pitch' protoField='speed'/></IS>
          </AudioClip></ProtoBody></ProtoDeclare>
        <Sound DEF='S'><ProtoInstance name='Clip' DEF='A'><fieldValue name='speed' value='3'/></ProtoInstance></Sound>
        <Sound DEF='T'><Clip DEF='B' speed='4'/></Sound></Scene></X3D>)");
    CHECK(scene.get<Node*>("S.source") == &scene.node("A"));
    CHECK(scene.get<double>("A.C.pitch") == 3);
    CHECK(scene.get<double>("B.C.pitch") == 4);
    CHECK(scene.warnings().empty());
}

} // namespace scenesound::core::test
