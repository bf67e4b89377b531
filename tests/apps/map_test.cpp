#include "renderer/map/level_grid.h"
#include "scenegraph/parsers/xml_reader.h"
#include "tests/support/encodings.h"
#include "tests/support/formulas.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

/// Collects the text of an XML document, and fails if it is not well formed.
class SvgText : public ElementHandler {
public:
    explicit SvgText(const std::string& svg) { readXml(svg, "map.svg", *this); }

    void startElement(const StartTag& tag) override { elements.emplace(tag.name); }
    void endElement() override {}
    void characterData(std::string_view part) override { text += part; }

    std::set<std::string> elements;
    std::string text;
};

} // namespace

TEST_CASE_FIXTURE(Studio, "a map's levels are the sounds' gains, added as powers")
{
    Diagnostics diagnostics;
    const World world(
        scratch.writeScene(R"(Sound { direction 1 0 0 minFront 2 maxFront 20 maxBack 5 }
        Sound { location 10 0 5 intensity 0.5 } Switch { choice Sound {} })"),
        {}, diagnostics, nullptr);
    const PlanArea area(PlanPoint(-10, -15), PlanPoint(30, 15));
    const LevelGrid grid(FloorPlan(world, {.height = 1, .area = area}), area, 40, 30);

    for (std::size_t cell = 0; cell < grid.decibels.size(); ++cell) {
        const auto [row, column] = std::div(static_cast<int>(cell), 40);
        const Vector3 point(column - 9.5, 1, row - 14.5);
        const double cosine = point.normalized().x();
        const double expected =
            std::hypot(formula::attenuation(point.norm(), formula::radius(2, 1, cosine),
                                            formula::radius(20, 5, cosine)),
                       0.5 * formula::attenuation((point - Vector3(10, 0, 5)).norm(), 1, 10));
        REQUIRE(std::pow(10, grid.decibels[cell] / 20) == Near{expected});
    }
}

TEST_CASE_FIXTURE(Studio, "a map shows a Sound within an LOD where a listener would hear it")
{
    Diagnostics diagnostics;
    const World world(
        scratch.writeScene("Transform { translation 1 0 0 children "
                           "LOD { range 3 level [ Sound { minFront 9 minBack 9 } Group {} ] } }"),
        {}, diagnostics, nullptr);
    const PlanArea area(PlanPoint(0, -0.5), PlanPoint(6, 0.5));
    const LevelGrid grid(FloorPlan(world, {.height = 0, .area = area}), area, 6, 1);

    constexpr float silence = -std::numeric_limits<float>::infinity();
    CHECK(grid.decibels == std::vector<float>{0, 0, 0, 0, silence, silence});
}

TEST_CASE_FIXTURE(Studio,
                  "a map's outlines lie on the ellipsoids, at a height that the sound reaches")
{
    Diagnostics diagnostics;
    const World world(scratch.writeScene(R"(Viewpoint { position 0 500 0 } Transform {
        translation 3 2 1 rotation 1 2 3 1 scale 1 2 3 children Sound { direction 1 1 0 maxFront 30 } })"),
                      {}, diagnostics, nullptr);
    const FloorPlan plan(world, {});
    CHECK(plan.height == 2);

    const Affine toLocal =
        (Eigen::Translation3d(3, 2, 1) * Eigen::AngleAxisd(1, Vector3(1, 2, 3).normalized()) *
         Eigen::Scaling(1.0, 2.0, 3.0))
            .inverse();
    for (const PlanPoint& point : plan.sounds.at(0).ellipsoids.at(0).outline) {
        const Vector3 local = toLocal * Vector3(point.x(), 2, point.y());
        REQUIRE(
            local.norm() ==
            Near{formula::radius(30, 10, local.normalized().dot(Vector3(1, 1, 0).normalized()))});
        REQUIRE(plan.area.contains(point));
    }
}

TEST_CASE_FIXTURE(Studio,
                  "map writes an SVG with a legend and a scale, in which a scene's text stays text")
{
    const auto scene = scratch.writeScene(
        "Viewpoint { description \"<script>&\x1b\xff\" position 5 0 0 }"
        "DEF Bell Sound { metadata MetadataFloat { name \"channelPositions\" value [ -4 0 4 ] } }");
    REQUIRE(runScenesound({"map", scene, "-o", scratch / "map.svg"}).status == 0);

    const SvgText svg(readFile(scratch / "map.svg"));
    for (const char* part :
         {"Bell", "ch 0", "<script>& \u00ff", "-20 dB", "outer ellipsoid", "5 m"}) {
        CHECK(svg.text == Containing{part});
    }
    CHECK(!svg.elements.contains("script"));
}

TEST_CASE_FIXTURE(Studio, "map writes a PNG of the size asked for, whatever the scene holds")
{
    for (const std::string body :
         {"", "Sound { maxFront 1e38 location 1e38 0 0 }", "Sound { maxFront 0 maxBack 0 }",
          "Transform { scale 0 0 0 children [ Sound {} Viewpoint {} ] }"}) {
        CAPTURE(body);
        REQUIRE(runScenesound({"map", scratch.writeScene(body), "-o", scratch / "map.PNG", "--size",
                               "640x500"})
                    .status == 0);
        CHECK(readFile(scratch / "map.PNG").substr(12, 12) ==
              "IHDR" + bigEndian(640, 4) + bigEndian(500, 4));
    }
}

TEST_CASE_FIXTURE(Studio, "map refuses what it cannot draw as wrong usage")
{
    const auto scene = scratch.writeScene("");
    CHECK(runScenesound({"map", scene, "-o", scratch / "map.jpg"}).status == 2);
    CHECK(runScenesound({"map", scene, "-o", scratch / "map.png", "--size", "10x10"}).status == 2);
    CHECK(runScenesound({"map", scene, "-o", scratch / "map.png", "--area", "0,0,0,5"}).status ==
          2);
}

} // namespace scenesound::core::test
