#include "tests/acoustics/buildings.h"

namespace scenesound::core::test {
namespace {

/// The listener is at 0 0 5. Nothing bends, and a wall lets through a tenth of the amplitude.
class WallStudio : public AcousticStudio {
public:
    WallStudio()
    {
        propagation().hasDiffraction = false;
        propagation().hasReflections = false;
        propagation().hasReverberation = false;
    }

    /// The gain of a Sound at 0 0 -5, at 0.1 s and then every 0.5 s.
    std::vector<double> gainsAmong(const std::string& nodes, int count = 1)
    {
        const std::string scene = "#X3D V4.0 utf8\nPROFILE Full\n" + nodes +
                                  "Viewpoint { position 0 0 5 }" +
                                  soundAt({0, 0, -5}, "steady.wav");
        const Signal heard =
            renderFile(scratch.write("walls.x3dv", scene), 0.5 * count - 0.39).front();

        std::vector<double> gains(static_cast<std::size_t>(count));
        for (std::size_t index = 0; index < gains.size(); ++index) {
            gains[index] = heard.at(0.1 + 0.5 * static_cast<double>(index)) / 0.5;
        }
        return gains;
    }

    double gainAmong(const std::string& nodes) { return gainsAmong(nodes).front(); }
};

const std::string tenthLook = acousticLook("refraction 0.01");
const std::string tenthWall = block({-1, -1, -0.1}, {1, 1, 0.1}, tenthLook);

} // namespace

TEST_CASE_FIXTURE(WallStudio, "shapes come and go with the scene's events")
{
    SUBCASE("by a Transform")
    {
        send("0.15:Wall.translation=5 0 0");
        send("0.65:Wall.translation=0 0 0");
        checkAll(gainsAmong("DEF Wall Transform { children " + tenthWall + "}", 3), {0.1, 1, 0.1},
                 1e-3);
    }
    SUBCASE("by a Switch")
    {
        send("0.15:Wall.whichChoice=0");
        send("0.65:Wall.whichChoice=1");
        checkAll(gainsAmong("DEF Wall Switch { children [" + tenthWall + " Group {} ] }", 3),
                 {1, 0.1, 1}, 1e-3);
    }
    SUBCASE("as children")
    {
        send("0.15:Wall.addChildren=[" + tenthWall + "]");
        send("0.65:Wall.children=[]");
        checkAll(gainsAmong("DEF Wall Group {}", 3), {1, 0.1, 1}, 1e-3);
    }
    SUBCASE("in an Inline")
    {
        scratch.write("wall.x3dv", "#X3D V4.0 utf8\nPROFILE Full\n" + tenthWall);
        send("0.15:Wall.load=FALSE");
        send("0.65:Wall.load=TRUE");
        checkAll(gainsAmong(R"(DEF Wall Inline { url "wall.x3dv" })", 3), {0.1, 1, 0.1}, 1e-3);
    }
    SUBCASE("by their points, and by their material")
    {
        send("0.15:Corners.point=[-1 -1 0, 1 -1 0, 0 1 0]");
        send("0.65:Stuff.refraction=0.25");
        checkAll(gainsAmong(R"(Shape {
            appearance Appearance { acousticProperties DEF Stuff AcousticProperties { refraction 0.01 } }
            geometry TriangleSet { coord DEF Corners Coordinate { point [5 5 0, 6 5 0, 5 6 0] } } })",
                            3),
                 {1, 0.1, 0.5}, 1e-3);
    }
    SUBCASE("by the level that an LOD chooses")
    {
        send("0.15:Far.set_bind=TRUE");
        checkAll(gainsAmong("Viewpoint { position 0 0 5 } DEF Far Viewpoint { position 0 0 20 }"
                            "LOD { range 10 children [" +
                                tenthWall + " Group {} ] }",
                            2),
                 {0.1, 1}, 1e-3);
    }
}

TEST_CASE_FIXTURE(WallStudio, "shapes count where they are USEd, in prototypes, and when invisible")
{
    CHECK(gainAmong("DEF Wall Group { children " + tenthWall +
                    "} Transform { translation 0 0 2 scale -1 1 1 children USE Wall }") ==
          gainOf(0.01));
    CHECK(gainAmong("PROTO Wall [] { " + tenthWall + " } Wall {}") == gainOf(0.1));
    CHECK(gainAmong("Group { visible FALSE children " + tenthWall + "}") == gainOf(0.1));
    CHECK(gainAmong(block({-1, -1, -0.1}, {1, 1, 0.1}, "visible FALSE " + tenthLook)) ==
          gainOf(0.1));
}

TEST_CASE_FIXTURE(WallStudio, "the shape that a sound sits in or on does not muffle it")
{
    const auto about = [](const std::string& geometry) {
        return "Transform { translation 0 0 -5 children Shape { " + tenthLook + "geometry " +
               geometry + " } }";
    };
    CHECK(gainAmong(about("Box { size 0.4 0.6 0.3 }")) == gainOf(1));
    CHECK(gainAmong(about("Box { solid FALSE }")) == gainOf(1));
    CHECK(gainAmong(about("Sphere { radius 4 }")) == gainOf(1));
    CHECK(gainAmong(block({-0.3, -0.3, -4.9}, {0.3, 0.3, -4.5}, tenthLook)) == gainOf(1));
    CHECK(gainAmong(block({-3, -3, -5}, {3, 3, -2}, tenthLook)) == gainOf(1));

    CHECK(gainAmong(about("Box { size 1.8 1.4 4.5 solid FALSE }")) == gainOf(1));
    CHECK(gainAmong(about("Box { size 5 3.5 2 }") +
                    sheet({{-2, -1, -3.99}, {2, -1, -3.99}, {2, 1, -3.99}, {-2, 1, -3.99}})) ==
          gainOf(1));
    CHECK(gainAmong(about("Sphere { radius 4 }") + block({-0.5, -0.5, -1.5}, {0.5, 0.5, -0.9})) ==
          gainOf(1));

    // A room does, and so does the next thing along.
    CHECK(gainAmong(about("Box { size 6 4 6 solid FALSE }")) == gainOf(0.1));
    CHECK(gainAmong(about("Box {}") + tenthWall) == gainOf(0.1));
    CHECK(gainAmong(block({-0.3, -0.3, -4.5}, {0.3, 0.3, -4}, tenthLook)) == gainOf(0.1));
}

TEST_CASE_FIXTURE(AcousticStudio, "a sound on the floor or sunk into it stays shut in its room")
{
    propagation().hasTransmission = false;
    placeListener(9, 1.5, 2);
    for (const double height : {0.0, -0.05}) {
        const std::string rooms = shoebox({12, 3, 4}) + block({5.9, 0, 0}, {6.1, 3, 4});
        CHECK(response(rooms, {3, height, 2}, 0.2).peak() == 0);
        CHECK(response(rooms, {7, height, 2}, 0.2).between(0, 0.0078).bandGain(1000) ==
              gainOf(1, 0.5));
    }
}

TEST_CASE_FIXTURE(WallStudio, "a wall that a sound is on or next to is still a wall")
{
    CHECK(gainAmong(block({-4, -3, -5}, {4, 3, -4.8}, tenthLook)) == gainOf(0.1));
    CHECK(gainAmong(block({-4, -3, -4.99}, {4, 3, -4.8}, tenthLook)) == gainOf(0.1));
    CHECK(gainAmong(block({-0.5, -1, -4.8}, {0.5, 1, -4.75}, tenthLook)) == gainOf(0.1));

    // A screen that it is the sound of is none.
    CHECK(gainAmong(block({-1, -0.5, -5.02}, {1, 0.5, -4.98}, tenthLook)) == gainOf(1));
    CHECK(gainAmong(sheet({{-1, -1, -5}, {-1, 1, -5}, {1, 1, -5}, {1, -1, -5}}, tenthLook)) ==
          gainOf(1));
}

TEST_CASE_FIXTURE(AcousticStudio,
                  "single faces hold a sound that lies on them, and terrain lets one out")
{
    propagation().hasTransmission = false;
    placeListener(9, 1.6, 2);
    std::string room;
    for (const double height : {0.0, 3.0}) {
        room += sheet({{0, height, 0}, {0, height, 4}, {6, height, 4}, {6, height, 0}});
    }
    room +=
        "Shape { geometry Extrusion { beginCap FALSE endCap FALSE solid FALSE spine [0 0 0, 0 3 0]"
        " crossSection [0 0, 6 0, 6 4, 0 4, 0 0] } }";
    CHECK(response(room, {3, 0, 2}, 0.1).peak() == 0);

    const std::string terrain =
        "Transform { translation -20 0.05 -20 children Shape { geometry ElevationGrid {"
        " xDimension 2 zDimension 2 xSpacing 40 zSpacing 40 height [0 0 0 0] } } }";
    CHECK(levelOf(terrain, {3, 0, 2}) == Near{0, 0.1});

    // A floor with a painted shadow and a rug on it, over a cellar.
    propagation().hasReflections = propagation().hasReverberation = false;
    const std::string layers = block({-20, -4, -20}, {20, -3, 20}) +
                               block({-20, -0.2, -20}, {20, 0, 20}) +
                               sheet({{0, 0.01, 0}, {0, 0.01, 4}, {6, 0.01, 4}, {6, 0.01, 0}}) +
                               block({2, 0.02, 1}, {4, 0.04, 3});
    CHECK(levelOf(layers, {3, 0, 2}) == Near{0, 0.1});
}

TEST_CASE_FIXTURE(WallStudio, "a display that travels with the viewer does not muffle")
{
    const std::string display = block({-1, -1, -0.6}, {1, 1, -0.5}, tenthLook);
    const std::string sensor = "DEF Near ProximitySensor { size 99 99 99 }";
    const std::string follower = "DEF Display Transform { children " + display + "}";

    CHECK(gainAmong(sensor + follower +
                    "ROUTE Near.position_changed TO Display.set_translation ") == gainOf(1));
    CHECK(
        gainAmong(
            "PROTO Hud [ inputOutput SFVec3f at 0 0 0 ] { Transform { translation IS at children " +
            display + "} } DEF Display Hud {}" + sensor +
            "ROUTE Near.position_changed TO Display.at ") == gainOf(1));
    CHECK(gainAmong(sensor + follower + R"(
        DEF Relay Script { inputOnly SFVec3f seen outputOnly SFVec3f place
            url "ecmascript: function seen(value) { place = value; }" }
        ROUTE Near.position_changed TO Relay.seen ROUTE Relay.place TO Display.translation )") ==
          gainOf(1));
    CHECK(gainAmong("Billboard { children " + tenthWall + "}") == gainOf(1));

    const auto ride = [](const std::string& shapes) {
        return "DEF Car Transform { translation 0 0 5 children [ Viewpoint { position 0 0 0 }" +
               shapes + "] }";
    };
    const std::string drive = animation("Car.translation", 9, {{0, 0, 5}, {0, 0, 4}});
    CHECK(gainAmong(ride(display) + drive) == gainOf(1));

    // The vehicle's own walls do, and so does a panel that merely shares a group with the
    // Viewpoint.
    CHECK(gainAmong(ride(block({-3, -2, -1.1}, {3, 2, -1}, tenthLook)) + drive) == gainOf(0.1));
    CHECK(gainAmong(ride(display)) == gainOf(0.1));
}

TEST_CASE_FIXTURE(AcousticStudio,
                  "a painted sky and a see-through marker are no rooms, unless they say so")
{
    const auto tailWithin = [&](const std::string& look, const std::string& geometry) {
        return response("Shape { appearance Appearance { " + look + " } geometry " + geometry +
                            " }",
                        {0, 0, 8}, 0.4)
            .between(0.05, 0.4)
            .peak();
    };
    const std::string sky = "Box { size 100 60 100 }";
    const std::string glowing = "material Material { diffuseColor 0 0 0 emissiveColor 0.4 0.6 1 }";
    const std::string seeThrough = "material Material { transparency 0.7 }";

    CHECK(tailWithin("texture PixelTexture { image 1 1 1 255 }", sky) == 0);
    CHECK(tailWithin(glowing, sky) == 0);
    CHECK(tailWithin(seeThrough, "Sphere { radius 15 }") == 0);

    CHECK(tailWithin("material Material {}", sky) > 1e-3);
    CHECK(tailWithin(glowing, "Box { size 30 30 30 }") > 1e-3);
    CHECK(tailWithin(glowing + " acousticProperties AcousticProperties {}", sky) > 1e-3);
    CHECK(tailWithin(seeThrough, "Box { size 30 30 30 }") > 1e-3);
}

TEST_CASE_FIXTURE(AcousticStudio, "faulty geometry and odd places stay finite and bounded")
{
    const std::string perfect = acousticLook("");
    std::string nodes;
    Vector3 source(1, 1, 1);
    placeListener(3, 1.5, 2);

    SUBCASE("degenerate triangles")
    {
        nodes = shoebox({4, 3, 4}) + sheet({{2, 1, 1}, {2, 1, 1}, {2, 1, 1}}) +
                sheet({{2, 0, 0}, {2, 1, 1}, {2, 2, 2}}) +
                sheet({{2, 0, 0}, {2, 1e30, 1}, {2, 2, -1e38}}) +
                sheet({{2, 1.25, 1.5}, {2, 1.25 + 1e-7, 1.5}, {2, 1.25, 3}}) +
                "Transform { scale 0 1 1 children Shape { geometry Box {} } }"
                "Transform { scale 1e30 1e30 1e30 children Shape { geometry Box {} } }"
                "Transform { scale 1e-30 1 1 children Shape { geometry Sphere {} } } Shape {}";
    }
    SUBCASE("an open mesh, twice over")
    {
        const std::string face = sheet({{2, 0, 0}, {2, 3, 0}, {2, 3, 3}, {2.5, 0, 3}}, perfect);
        nodes = face + face + sheet({{0, 0, 0}, {4, 0, 0}, {4, 0, 4}}, perfect);
    }
    SUBCASE("a listener inside a wall")
    {
        nodes = shoebox({4, 3, 4}, perfect) + block({2.99, 0, 0}, {3.01, 3, 4}, perfect);
    }
    SUBCASE("both inside a wall, in one place")
    {
        nodes = block({2.99, 0, 0}, {3.01, 3, 4}, perfect);
        source = {3, 1.5, 2};
    }
    SUBCASE("a room that absorbs nothing, with both in its corners")
    {
        nodes = shoebox({3, 1.5, 2}, perfect);
        source = Vector3::Zero();
    }

    // The energy of the straight sound is 1. The echoes' may be 28, and the reverberation's 16.
    const Signal heard = response(nodes, source, 1);
    CHECK(heard.peak() > 0);
    CHECK(heard.rms() * std::sqrt(static_cast<double>(heard.samples.size())) < std::sqrt(45));
}

TEST_CASE_FIXTURE(WallStudio, "shapes past the limit of places are left out, with a warning")
{
    std::string nodes = tenthWall + "DEF Level0 Group { children Shape {} }";
    for (int level = 1; level < 12; ++level) {
        const std::string below = " USE Level" + std::to_string(level - 1);
        nodes.append("DEF Level").append(std::to_string(level)).append(" Group { children [");
        nodes.append(below).append(below).append(" ] }");
    }
    settings.world.limits.soundPaths = 100;

    CHECK(gainAmong(nodes) == gainOf(0.1));
    CHECK(warnings == Containing{"limit of 100 places (--max-sound-paths)"});
}

} // namespace scenesound::core::test
