#include "tests/support/scratch_directory.h"
#include "tests/support/test_scene.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

const std::string inFeetAndDegrees =
    "#X3D V3.3 utf8\nUNIT length feet 0.3048\nUNIT angle degrees 0.017453292519943295\n";

} // namespace

TEST_CASE("UNIT converts the lengths and angles that a file gives, and nothing else")
{
    const TestScene scene(inFeetAndDegrees + R"(
        DEF T Transform { translation 10 0 0 rotation 0 1 0 90 scale 2 2 2 }
        DEF S Sound { maxFront 100 intensity 0.5 direction 1 0 0 }
        DEF V Viewpoint { fieldOfView 45 }
        DEF O OrientationInterpolator { keyValue [ 0 1 0 180 ] })");

    CHECK(scene.get<Tuple>("T.translation")[0] == Near{3.048});
    CHECK(scene.get<Tuple>("T.rotation")[1] == 1);
    CHECK(scene.get<Tuple>("T.rotation")[3] == Near{std::numbers::pi / 2});
    CHECK(scene.get<Tuple>("T.scale") == Tuple{2, 2, 2});
    CHECK(scene.get<double>("S.maxFront") == Near{30.48});
    CHECK(scene.get<double>("S.maxBack") == 10);
    CHECK(scene.get<double>("S.intensity") == 0.5);
    CHECK(scene.get<double>("V.fieldOfView") == Near{std::numbers::pi / 4});
    CHECK(scene.get<Floats>("O.keyValue")[3] == Near{std::numbers::pi});
}

TEST_CASE("what an interpolator or a script sends is a length only where it goes to one")
{
    TestScene scene(inFeetAndDegrees + R"(
        DEF P PositionInterpolator { key 0 keyValue 10 10 10 }
        DEF T Transform {} DEF S Sound { minFront 2 }
        ROUTE P.value_changed TO T.translation ROUTE P.value_changed TO T.scale
        Script { field SFNode sound USE S
                 url "ecmascript: function initialize() { sound.maxFront = sound.minFront + 98; }" })");
    scene.send({"P.set_fraction=0"});

    CHECK(scene.get<Tuple>("T.translation")[0] == Near{3.048});
    CHECK(scene.get<Tuple>("T.scale")[0] == 10);
    CHECK(scene.get<double>("S.maxFront") == Near{30.48});
}

TEST_CASE("each file has its own units, and an instance's values have those of its file")
{
    ScratchDirectory scratch;
    scratch.write("part.x3d",
                  R"(<X3D><head><unit category='length' name='cm' conversionFactor='0.01'/></head>
        <Scene><ProtoDeclare name='P'><ProtoInterface>
          <field name='reach' type='SFFloat' accessType='initializeOnly' value='500'/></ProtoInterface>
          <ProtoBody><Sound DEF='S'><IS><connect nodeField='maxFront' protoField='reach'/></IS></Sound></ProtoBody>
        </ProtoDeclare><Sound DEF='S' maxFront='200'/></Scene></X3D>)");
    const TestScene scene(inFeetAndDegrees +
                              R"(EXTERNPROTO P [ initializeOnly SFFloat reach ] "part.x3d"
        DEF I Inline { url "part.x3d" } DEF A P {} DEF B P { reach 100 })",
                          {}, scratch.path());

    CHECK(scene.get<double>("I.S.maxFront") == Near{2});
    CHECK(scene.get<double>("A.S.maxFront") == Near{5});
    CHECK(scene.get<double>("B.S.maxFront") == Near{30.48});
}

TEST_CASE("a UNIT that makes no sense is a warning")
{
    CHECK(TestScene("UNIT length none 0").warnings() == Containing{"must be a number above 0"});
    CHECK(TestScene("UNIT time hours 3600").warnings() == Containing{"'time' is none of"});
}

} // namespace scenesound::core::test
