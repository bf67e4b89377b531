#include "tests/server/osc_server.h"

namespace scenesound::core::test {
namespace {

struct ServedScene : OscServer {
    void useScene(const std::string& more = "")
    {
        scratch.writeWave("hum.wav", {sine(300, 1, 48000, 1)});
        scene = scratch.writeScene(R"(
            Viewpoint { position 0 0 10 }
            DEF Near Viewpoint { position 0 0 1 }
            DEF Mover Transform { children DEF Hum Sound {
                minFront 1 minBack 1 maxFront 21 maxBack 21
                source DEF Clip AudioClip { url "hum.wav" loop TRUE } } })" +
                                   more);
    }
};

double humAt(double distance)
{
    return formula::attenuation(distance, 1, 21);
}

} // namespace

TEST_CASE_FIXTURE(ServedScene, "a client sends events and clicks to the scene")
{
    useScene(R"(DEF Button TouchSensor {} ROUTE Button.touchTime TO Clip.stopTime)");
    CHECK(levelAt(300) == gainOf(humAt(10)));
    CHECK(osc("/scene/send Mover.translation 0 0 4").empty());
    CHECK(levelAt(300) == gainOf(humAt(6)));
    CHECK(osc("/scene/send Near.set_bind 1; /scene/send Hum.intensity 0.5").empty());
    CHECK(levelAt(300) == gainOf(humAt(3) / 2));
    CHECK(osc("/scene/touch Button").empty());
    CHECK(levelAt(300) == 0);
    CHECK(osc("/scene/send Clip.startTime now+0.1").empty());
    CHECK(levelAt(300) == gainOf(humAt(3) / 2));
    CHECK(osc("/scene/send Hum.volume 1") == Containing{"Sound has no such input"});
}

TEST_CASE_FIXTURE(ServedScene, "no event can have the scene open a file")
{
    useScene(R"(
        PROTO Player [ exposedField MFString file [] exposedField SFString label "" ]
            { Sound { source AudioClip { url IS file description IS label } } }
        DEF Box Player {}
        DEF Words Text {} ROUTE Words.string TO Box.file
        DEF Relay Script { eventIn SFString name eventOut MFString names }
        ROUTE Relay.names TO Clip.url)");
    for (const std::string input :
         {"Clip.url", "Clip.set_url", "Box.file", "Words.string", "Relay.name"}) {
        CHECK(osc("/scene/send " + input + " other.wav") == Containing{"cannot change a url"});
    }
    CHECK(osc("/scene/send Mover.addChildren Inline{}") == Containing{"cannot send nodes"});
    CHECK(osc("/scene/send Box.label hello").empty());
}

TEST_CASE_FIXTURE(ServedScene,
                  "a scene is heard from the first listener that is placed, while it lasts")
{
    useScene();
    osc("/source/1/tone 1000; /source/1/position 0 0 8; /source/1/play");
    CHECK(levelAt(1000) == gainOf(0.5));

    osc("/listener/position 0 0 4");
    osc("/source/1/tone 2000; /source/1/position 0 0 2; /source/1/play; /listener/position 0 0 7",
        peer(2));
    CHECK(levelAt(300) == gainOf(humAt(4)));
    CHECK(levelAt(1000) == gainOf(1.0 / 4));
    CHECK(levelAt(2000) == gainOf(1.0 / 5));

    osc("/reset");
    CHECK(levelAt(300) == gainOf(humAt(7)));
    CHECK(levelAt(2000) == gainOf(1.0 / 5));
    osc("/reset", peer(2));
    CHECK(levelAt(300) == gainOf(humAt(10)));

    CHECK(osc("/adm/env/change Near; /adm/env/change") == "/adm/env/change Near");
    CHECK(levelAt(300) == gainOf(1));
}

TEST_CASE_FIXTURE(OscServer, "ADM-OSC places objects and the listener, with or without a scene")
{
    SUBCASE("without") {}
    SUBCASE("with")
    {
        scene = scratch.writeScene("Viewpoint { position 3 1 4 orientation 0 1 0 2 }");
    }
    useStereo();
    osc("/source/1/tone 500; /source/1/play; /adm/obj/1/azim 30");
    checkHeardFrom(500, formula::direction(30));
    osc("/adm/obj/1/xyz 0.6 0.8 0");
    checkHeardFrom(500, {0.6, 0, -0.8});

    osc("/adm/obj/*/dmax 10; /adm/obj/1/dref 0.1; /adm/obj/1/aed -90 0 0.5");
    checkHeardFrom(500, {5, 0, 0});
    osc("/adm/obj/1/dmax 20; /adm/obj/1/dref 0.05");
    checkHeardFrom(500, {10, 0, 0});
    osc("/adm/obj/1/x 0.25; /adm/lis/xyz 0.5 -0.2 0");
    checkHeardFrom(500, {0, 0, -2});
    osc("/adm/lis/ypr -90 0 0");
    checkHeardFrom(500, {-2, 0, 0});

    osc("/adm/obj/1/gain 0.5; /adm/obj/1/mute 1");
    CHECK(levelAt(500) == 0);
    osc("/adm/obj/1/mute 0");
    CHECK(levelAt(500) == gainOf(0.25));
}

TEST_CASE_FIXTURE(OscServer, "ADM-OSC answers queries on port 4002, with values that are clamped")
{
    CHECK(osc("/adm/obj/5/{aed,gain,mute,dref}") ==
          "/adm/obj/5/aed 0 0 1; /adm/obj/5/dref 1; /adm/obj/5/gain 1; /adm/obj/5/mute 0");
    CHECK(replies.back().to == peer(1, 4002));
    CHECK(replies.back().bytes.find(",i") != std::string::npos);

    CHECK(osc("/adm/obj/1/aed 90 30 0.5; /adm/obj/1/xyz") == "/adm/obj/1/xyz -0.433 0 0.25");
    CHECK(osc("/adm/obj/1/dist 0; /adm/obj/1/dist 7; /adm/obj/1/aed") == "/adm/obj/1/aed 90 30 1");
    CHECK(osc("/adm/obj/10/xy 3 1; /adm/obj/10/aed") == "/adm/obj/10/aed -45 0 1");
    CHECK(osc("/adm/obj/10/z -9; /adm/obj/10/xyz") == "/adm/obj/10/xyz 1 1 -1");
    CHECK(osc("/adm/obj/*/w 2; /adm/obj/{1,10}/w") == "/adm/obj/1/w 1; /adm/obj/10/w 1");
    CHECK(osc("/adm/obj/1/gain -1; /adm/obj/1/gain") == "/adm/obj/1/gain 0");
    CHECK(osc("/adm/obj/1/name " + std::string(200, 'n') + "; /adm/obj/1/name") ==
          "/adm/obj/1/name " + std::string(128, 'n'));

    CHECK(osc("/adm/obj/*/dmax 4; /adm/obj/2/dmax") == "/adm/obj/2/dmax 4");
    CHECK(osc("/source/1/position 1 2 -3; /adm/obj/1/xyz") == "/adm/obj/1/xyz 0.25 0.75 0.5");
    CHECK(osc("/adm/obj/1/dmax 8; /adm/obj/1/xyz") == "/adm/obj/1/xyz 0.125 0.375 0.25");
    CHECK(osc("/adm/lis/ypr 20 120 -999; /adm/lis/xyz 0 2 0.5; /adm/lis/*") ==
          "/adm/lis/xyz 0 1 0.5; /adm/lis/ypr 20 120 -180");
    CHECK(osc("/listener/orientation 10 20 30; /adm/lis/ypr") == "/adm/lis/ypr 10 20 30");
}

TEST_CASE_FIXTURE(OscServer, "the server's own objects play on, and any client moves them")
{
    useStereo();
    settings.clientTimeout = 0.1;
    settings.objects[3] = scratch.writeWave("loop.wav", {sine(500, 0.1, 48000, 1)});
    osc("/adm/obj/3/azim 90", peer(1));
    checkHeardFrom(500, {-1, 0, 0});
    osc("/adm/lis/ypr 180 0 0", peer(2));
    checkHeardFrom(500, {1, 0, 0});
    CHECK(osc("/adm/obj/*/azim; /adm/lis/ypr", peer(3)) ==
          "/adm/obj/3/azim 90; /adm/lis/ypr 180 0 0");
}

} // namespace scenesound::core::test
