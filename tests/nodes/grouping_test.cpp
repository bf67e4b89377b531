#include "nodes/grouping/group.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/shape/bounds.h"
#include "tests/support/test_scene.h"

namespace scenesound::core::test {

namespace {

const Group& groupIn(const TestScene& scene)
{
    return dynamic_cast<const Group&>(scene.node("G"));
}

} // namespace

TEST_CASE("a Transform scales along its scaleOrientation and turns about its centre")
{
    const TestScene scene(R"(DEF G Transform { translation 10 0 0 center 1 0 0
        rotation 0 0 1 1.5707963268 scale 3 1 1 scaleOrientation 0 1 0 1.5707963268 })");

    // From the centre (1, 0, 1); stretched along Z (1, 0, 3); turned (0, 1, 3).
    CHECK((groupIn(scene).transform({}) * Vector3(2, 0, 1)).isApprox(Vector3(11, 1, 3), 1e-9));
}

TEST_CASE("an LOD chooses by the distance from its centre, and announces each change")
{
    TestScene scene(
        "DEF G LOD { center 0 0 5 range [2 4 6] level [ Group {} Group {} Group {} ] }");
    CHECK(groupIn(scene).choice({{0, 0, 6}}) == Choice::only(0));
    CHECK(groupIn(scene).choice({{0, 0, 7}}) == Choice::only(1));
    CHECK(groupIn(scene).choice({{0, 0, 99}}) == Choice::only(2));

    const std::string& levels = scene.record("G.level_changed");
    scene.scene().setViewer({{0, 0, 99}});
    scene.advanceTo(1);
    scene.scene().setViewer({{0, 0, 5}});
    scene.advanceTo(2);
    CHECK(levels == "0:2 2:0");
}

TEST_CASE("a Billboard turns its Z axis to the viewer, about its axis or freely")
{
    const TestScene upright("DEF G Billboard {}");
    const TestScene free("DEF G Billboard { axisOfRotation 0 0 0 }");
    const LocalViewer viewer{{-3, 4, 0}};
    CHECK((groupIn(upright).transform(viewer) * Vector3::UnitZ()).isApprox(Vector3(-1, 0, 0)));
    CHECK((groupIn(free).transform(viewer) * Vector3::UnitZ()).isApprox(Vector3(-0.6, 0.8, 0)));
}

TEST_CASE("addChildren adds each node once, and removeChildren takes it away")
{
    TestScene scene("DEF G Group { children DEF A Shape {} } DEF B Shape {}");
    scene.send({"G.addChildren=[USE A USE B]"});
    CHECK(scene.get<Nodes>("G.children") == Nodes{&scene.node("A"), &scene.node("B")});
    scene.send({"G.removeChildren=USE A"});
    CHECK(scene.get<Nodes>("G.children") == Nodes{&scene.node("B")});
    CHECK(scene.node("A").parents().empty());
}

TEST_CASE("Viewpoints of all kinds share a stack, whose top is bound")
{
    TestScene scene(
        "DEF A Viewpoint {} DEF B OrthoViewpoint {} DEF G Group { children DEF C Viewpoint {} }");
    const std::string& first = scene.record("A.isBound");
    const std::string& second = scene.record("B.isBound");
    const std::string& third = scene.record("C.isBound");

    double time = 0;
    for (const char* event : {"B.set_bind=TRUE", "B.set_bind=TRUE", "C.set_bind=TRUE",
                              "B.set_bind=FALSE", "G.children=[]", "A.set_bind=FALSE"}) {
        scene.advanceTo(++time);
        scene.send({event});
    }
    CHECK(first == "0:TRUE 1:FALSE 5:TRUE 6:FALSE");
    CHECK(second == "1:TRUE 3:FALSE");
    CHECK(third == "3:TRUE 5:FALSE");
    CHECK(Viewpoint::boundIn(scene.scene()) == nullptr);
}

TEST_CASE("shapes and groups have their bounding boxes, and an authored one wins")
{
    const auto shape = [](const std::string& geometry) {
        return "Shape { geometry " + geometry + " }";
    };
    const std::vector<std::tuple<std::string, Vector3, Vector3>> cases{
        {shape("Box { size 2 4 6 }"), {-1, -2, -3}, {1, 2, 3}},
        {shape("Sphere { radius 2 }"), {-2, -2, -2}, {2, 2, 2}},
        {shape("Cone { bottomRadius 3 }"), {-3, -1, -3}, {3, 1, 3}},
        {shape("Cylinder { height 6 }"), {-1, -3, -1}, {1, 3, 1}},
        {shape("Disk2D { outerRadius 2 }"), {-2, -2, 0}, {2, 2, 0}},
        {shape("Polyline2D { lineSegments [1 2, 3 -4] }"), {1, -4, 0}, {3, 2, 0}},
        {shape("IndexedFaceSet { coord Coordinate { point [0 0 0, 9 9 9, 1 2 3, 2 1 1] } "
               "coordIndex [0 2 3 -1 77] }"),
         {0, 0, 0},
         {2, 2, 3}},
        {shape("ElevationGrid { xDimension 2 zDimension 2 xSpacing 5 height [1 2 3 -1] }"),
         {0, -1, 0},
         {5, 3, 1}},
        {shape("Extrusion {}"), {-1, 0, -1}, {1, 1, 1}},
        {shape("Extrusion { spine [0 0 0, 4 0 0] scale [2 3] }"), {0, -2, -3}, {4, 2, 3}},
        {"Group { children Transform { translation 5 0 0 scale 2 1 1 children " + shape("Box {}") +
             " } }",
         {3, -1, -1},
         {7, 1, 1}},
        {"Switch { whichChoice 1 choice [ " + shape("Sphere { radius 9 }") + shape("Box {}") +
             " ] }",
         {-1, -1, -1},
         {1, 1, 1}},
        {"Group { bboxCenter 1 0 0 bboxSize 8 2 2 children " + shape("Sphere { radius 9 }") + " }",
         {-3, -1, -1},
         {5, 1, 1}},
    };

    for (const auto& [text, lowest, highest] : cases) {
        const TestScene scene("DEF G " + text);
        const Box3 box = boundsOf(scene.node("G")).box;
        CHECK((box.min() - lowest).norm() + (box.max() - highest).norm() == Near{0});
    }
}

} // namespace scenesound::core::test
