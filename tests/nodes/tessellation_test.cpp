#include "nodes/geometry.h"
#include "nodes/shape/tessellation.h"
#include "tests/support/test_scene.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

Mesh meshFor(const std::string& geometry)
{
    const TestScene scene("Shape { geometry DEF Geometry " + geometry + "}");
    return meshOf(scene.node("Geometry"));
}

Vector3 vectorOf(const std::array<float, 3>& numbers)
{
    return {numbers[0], numbers[1], numbers[2]};
}

struct MeshMeasures {
    double area = 0;
    double volume = 0;                ///< Negative if it faces inwards.
    Vector3 facing = Vector3::Zero(); ///< The sum of the triangles' areas, each along its normal.
    double worstNormal = 1; ///< The least cosine between a vertex's normal and its triangle's.
};

MeshMeasures measure(const Mesh& mesh)
{
    MeshMeasures result;
    for (const auto& triangle : mesh.triangles) {
        const auto at = [&](std::size_t corner) {
            return vectorOf(mesh.positions.at(triangle.at(corner)));
        };
        const Vector3 facing = (at(1) - at(0)).cross(at(2) - at(0)) / 2;
        result.area += facing.norm();
        result.volume += facing.dot(at(0)) / 3;
        result.facing += facing;
        for (const std::uint32_t vertex : triangle) {
            result.worstNormal = std::min(
                result.worstNormal, vectorOf(mesh.normals.at(vertex)).dot(facing.normalized()));
        }
    }
    return result;
}

const std::string squareCorners = "coord Coordinate { point [0 0 0, 2 0 0, 2 1 0, 0 1 0] } ";

} // namespace

TEST_CASE("solids have the area and the volume of their formulas, and face outwards")
{
    constexpr double pi = std::numbers::pi;
    const std::vector<std::tuple<std::string, double, double>> solids{
        {"Box { size 1 2 3 }", 22, 6},
        {"Sphere { radius 2 }", 16 * pi, 32 * pi / 3},
        {"Cylinder { radius 2 height 3 }", 20 * pi, 12 * pi},
        {"Cone { bottomRadius 3 height 4 }", 24 * pi, 12 * pi},
        {"Extrusion { spine [0 0 0, 0 1 0, 0 3 0] }", 32, 12},
        {"Extrusion { convex FALSE crossSection [0 0, 0 2, 1 2, 1 1, 2 1, 2 0, 0 0] }", 14, 3},
    };
    for (const auto& solid : solids) {
        CAPTURE(std::get<0>(solid));
        const MeshMeasures measures = measure(meshFor(std::get<0>(solid)));
        CHECK(measures.area == Near{std::get<1>(solid), 0.003 * std::get<1>(solid)});
        CHECK(measures.volume == Near{std::get<2>(solid), 0.005 * std::get<2>(solid)});
        CHECK(measures.worstNormal > 0.99);
    }
}

TEST_CASE("flat geometry of each kind is covered once, and faces +Z")
{
    constexpr double pi = std::numbers::pi;
    const std::string zigzag = "coord Coordinate { point [0 1 0, 0 0 0, 2 1 0, 2 0 0] } ";
    const std::vector<std::pair<std::string, double>> shapes{
        {"Rectangle2D { size 2 3 }", 6},
        {"Disk2D { innerRadius 1 outerRadius 2 }", 3 * pi},
        {"ArcClose2D { endAngle 4.712389 }", 0.75 * pi},
        {"ArcClose2D { closureType \"CHORD\" }", pi / 4 - 0.5},
        {"TriangleSet2D { vertices [0 0, 0 1, 1 0] }", 0.5},
        {"IndexedFaceSet { coordIndex [0 1 2 3] " + squareCorners + "}", 2},
        {"IndexedFaceSet { ccw FALSE coordIndex [3 2 1 0 -1] " + squareCorners + "}", 2},
        {"IndexedFaceSet { coordIndex [0 1 2 -1 0 2 9 -1 -1 0 1 -1] " + squareCorners + "}", 1},
        {"IndexedTriangleSet { index [0 1 2 0 2 3] " + squareCorners + "}", 2},
        {"IndexedTriangleFanSet { index [0 1 2 3 -1] " + squareCorners + "}", 2},
        {"IndexedTriangleStripSet { index [3 0 2 1] " + squareCorners + "}", 2},
        {"IndexedQuadSet { index [0 1 2 3] " + squareCorners + "}", 2},
        {"TriangleSet { " + squareCorners + "}", 1},
        {"TriangleFanSet { fanCount 4 " + squareCorners + "}", 2},
        {"TriangleStripSet { stripCount 4 " + zigzag + "}", 2},
        {"QuadSet { " + squareCorners + "}", 2},

        // A comb that starts at a corner from which no fan would do, and a frame round a hole.
        {"IndexedFaceSet { coordIndex [0 1 2 3 4 5 6 7] coord Coordinate { point "
         "[0 0 0, 3 0 0, 3 2 0, 2 2 0, 2 1 0, 1 1 0, 1 2 0, 0 2 0] } }",
         5},
        {"IndexedFaceSet { coordIndex [0 1 2 3 0 4 7 6 5 4] coord Coordinate { point "
         "[0 0 0, 3 0 0, 3 3 0, 0 3 0, 1 1 0, 2 1 0, 2 2 0, 1 2 0] } }",
         8},
    };
    for (const auto& shape : shapes) {
        CAPTURE(shape.first);
        const MeshMeasures measures = measure(meshFor(shape.first));
        CHECK(measures.area == Near{shape.second, 0.002 * shape.second});
        CHECK(measures.facing.z() == Near{measures.area, 1e-5});
        CHECK(measures.worstNormal > 0.9999);
    }
    CHECK(meshFor("Text { string \"a\" }").triangles.empty());
    CHECK(meshFor("IndexedFaceSet { coordIndex [0 1 2] }").triangles.empty());
}

TEST_CASE("a ridge is smooth only under a creaseAngle wider than its own")
{
    // Its two slopes meet at a right angle.
    const std::string ridge =
        "ElevationGrid { xDimension 3 zDimension 2 zSpacing 2 height [0 1 0 0 1 0] creaseAngle ";
    for (const double creaseAngle : {1.5, 1.6}) {
        const Mesh mesh = meshFor(ridge + std::to_string(creaseAngle) + "}");
        CHECK(measure(mesh).facing.y() == Near{4});
        for (std::size_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
            const bool isSmooth =
                mesh.positions[vertex][1] == 1 && creaseAngle > std::numbers::pi / 2;
            CHECK(mesh.normals[vertex][1] == Near{isSmooth ? 1 : std::sqrt(0.5)});
            CHECK(mesh.textureCoordinates[vertex][0] == Near{mesh.positions[vertex][0] / 2});
        }
    }
}

TEST_CASE(
    "colours, normals and texture coordinates follow their indices, or the standard's defaults")
{
    const std::string faces = "IndexedFaceSet { coordIndex [0 1 2 -1 0 2 3] " + squareCorners +
                              "color Color { color [1 0 0, 0 1 0, 0 0 1, 1 1 0] } ";
    using Rgba = std::array<float, 4>;
    CHECK(meshFor(faces + "}").colors.at(5) == Rgba{1, 1, 0, 1});
    CHECK(meshFor(faces + "colorIndex [0 0 0 -1 0 0 2] }").colors.at(5) == Rgba{0, 0, 1, 1});
    CHECK(meshFor(faces + "colorPerVertex FALSE }").colors.at(5) == Rgba{0, 1, 0, 1});
    CHECK(meshFor(faces + "colorPerVertex FALSE colorIndex [1 0] }").colors.at(5) ==
          Rgba{1, 0, 0, 1});
    CHECK(meshFor(faces + "normalPerVertex FALSE normal Normal { vector [1 0 0, 0 3 0] } }")
              .normals.at(5) == std::array<float, 3>{0, 1, 0});
    CHECK(meshFor(faces + "}").textureCoordinates.at(2) == std::array<float, 2>{1, 0.5});
    CHECK(meshFor("Box {}").colors.empty());

    // A sphere's texture has its middle in front, and its first quarter on the left.
    const Mesh sphere = meshFor("Sphere {}");
    const auto pointAt = [&](float s) {
        const auto found =
            std::ranges::find(sphere.textureCoordinates, std::array<float, 2>{s, 0.5});
        return vectorOf(sphere.positions.at(
            static_cast<std::size_t>(found - sphere.textureCoordinates.begin())));
    };
    CHECK(pointAt(0.5).z() == Near{1});
    CHECK(pointAt(0.25).x() == Near{-1});
}

} // namespace scenesound::core::test
