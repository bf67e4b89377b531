#include "renderer/acoustics/shape_tree.h"
#include "renderer/map/level_grid.h"
#include "tests/acoustics/partitions.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"

#include <nlohmann/json.hpp>

namespace scenesound::core::test {

namespace {

/// Maps the plane y = 0 from -8 to 8, in cells of a quarter of a metre.
class ShadedMap {
public:
    static constexpr int side = 64;

    ShadedMap(const std::string& body, const Propagation& propagation, double rays)
    {
        ScratchDirectory scratch;
        Diagnostics diagnostics;
        World world(scratch.writeScene(body), {}, diagnostics, nullptr);
        ShapeTree shapes(world.scene());
        shapes.update(Affine::Identity());

        const PlanArea area(PlanPoint(-8, -8), PlanPoint(8, 8));
        grid.emplace(FloorPlan(world, {.height = 0, .area = area}), area, side, side,
                     MapShading{shapes.obstacles(), propagation, rays});
        raysCast = static_cast<double>(shapes.obstacles().rayCount());
    }

    [[nodiscard]] static Vector3 middleOf(std::size_t cell)
    {
        const auto [row, column] = std::div(static_cast<int>(cell), side);
        return {(column + 0.5) / 4 - 8, 0, (row + 0.5) / 4 - 8};
    }

    [[nodiscard]] double gainIn(std::size_t cell) const
    {
        return std::pow(10, grid->decibels[cell] / 20);
    }

    std::optional<LevelGrid> grid;
    double raysCast = 0;
};

/// The default Viewpoint looks at a screen that is 1 m higher than itself, with a Sound behind.
const std::string screenedSound =
    partitionAt("0 -499 5", "1000 1000 0.01") + loopingSound("steady.wav", farReaching);

const std::string walledOffSound =
    partitionAt("0 0 5", "5000 5000 0.2") + loopingSound("steady.wav", farReaching);

} // namespace

TEST_CASE("on a map a wall stays sharp and leaks nothing, however few the rays")
{
    const std::string scene = partitionAt("1.1 0 0", "0.02 5000 5000") +
                              "Sound { location -3 0 1 intensity 0.5 " + farReaching + "}";
    for (const double rays : {25e3, 1e5}) {
        CAPTURE(rays);
        const ShadedMap map(scene, {.hasOcclusion = true}, rays);
        CHECK(map.raysCast < 1.1 * rays);

        for (std::size_t cell = 0; cell < map.grid->decibels.size(); ++cell) {
            const double x = ShadedMap::middleOf(cell).x();
            REQUIRE(map.gainIn(cell) == gainOf(x < 1.1 ? 0.5 : 0.5 * throughPartition));
            REQUIRE(map.grid->isCut[cell] == (x > 1 && x < 1.25));
        }
    }
}

TEST_CASE("behind a screen a map has Maekawa's level")
{
    const ShadedMap map(partitionAt("0 -499 0", "0.01 1000 1000") + "Sound { location -3 0 0 " +
                            farReaching + "}",
                        {.hasOcclusion = true, .hasTransmission = false}, 2e5);

    for (std::size_t cell = 0; cell < map.grid->decibels.size(); ++cell) {
        const Vector3 point = ShadedMap::middleOf(cell);
        if (point.x() > 1) {
            const double unfolded = std::hypot(3, 1) + std::hypot(point.x(), 1);
            const double detour =
                std::hypot(unfolded, point.z()) - std::hypot(3 + point.x(), point.z());
            CAPTURE(cell);
            REQUIRE(map.gainIn(cell) == gainOf(overThinScreen(detour), 1.5));
        }
    }
}

TEST_CASE("a map casts no shadow for a Sound that is not spatialized")
{
    const ShadedMap map(partitionAt("1 0 0", "0.2 50 50") + "Sound { " + ambient + "}",
                        {.hasOcclusion = true}, 1e5);
    CHECK(std::ranges::count(map.grid->decibels, 0.0F) == ShadedMap::side * ShadedMap::side);
}

TEST_CASE_FIXTURE(Studio, "a map's legend tells of shadows only where they are shown")
{
    const auto scene =
        scratch.writeScene(partitionAt("2 0 0", "0.2 2 2") + "Sound { maxFront 1 maxBack 1 }");
    const auto mapWith = [&](const std::string& option) {
        REQUIRE(
            runScenesound({"map", scene, "-o", scratch / "map.svg", "--size", "500x500", option})
                .status == 0);
        return readFile(scratch / "map.svg");
    };
    CHECK(mapWith("--occlusion") == Containing{"at 500 Hz and 1 kHz"});
    CHECK(mapWith("--no-occlusion") != Containing{"with shadows"});
}

TEST_CASE_FIXTURE(Studio, "inspect tells what comes through the shapes and round them")
{
    const auto soundWith = [&](const std::string& option) {
        const ProcessResult result =
            runScenesound({"inspect", scratch.writeScene(screenedSound), "--json", option});
        REQUIRE(result.status == 0);
        return nlohmann::json::parse(result.output)["sounds"][0];
    };
    CHECK(!soundWith("--no-occlusion").contains("occlusion"));

    const nlohmann::json sound = soundWith("--occlusion");
    const nlohmann::json& occlusion = sound["occlusion"];
    const double bent = overThinScreen(2 * std::hypot(5, 1) - 10);
    CHECK(sound["gain"].get<double>() == Near{1});
    CHECK(sound["audible"].get<bool>());
    CHECK(occlusion["blocked"].get<bool>());
    CHECK(occlusion["through"].get<double>() == gainOf(throughPartition));
    CHECK(occlusion["bent"].get<double>() == gainOf(bent, 0.5));
    CHECK(occlusion["gain"].get<double>() == gainOf(bent + throughPartition, 0.5));
    CHECK(occlusion["bands"][7].get<double>() < occlusion["bands"][0].get<double>() / 2);
}

TEST_CASE_FIXTURE(Studio, "inspect says when shapes silence a Sound, or all but do")
{
    const auto scene = scratch.writeScene(walledOffSound);
    const std::string muffled = runScenesound({"inspect", scene, "--occlusion"}).output;
    CHECK(muffled == Containing{"): audible"});
    CHECK(muffled == Containing{"-40 dB through the shapes, nothing round them"});
    CHECK(muffled == Containing{"all but silence it"});

    const std::string silenced =
        runScenesound({"inspect", scene, "--occlusion", "--no-transmission"}).output;
    CHECK(silenced == Containing{"): silent"});
    CHECK(silenced == Containing{"transmission through them is off"});
}

TEST_CASE_FIXTURE(Studio,
                  "render blames the shapes, and not the clip, for a silence that they cause")
{
    const ProcessResult result =
        runScenesound({"render", scratch.writeScene(walledOffSound), "-o", scratch / "out.wav",
                       "--duration", "0.2", "--occlusion", "--no-transmission"});
    CHECK(result.errors == Containing{"is silent: shapes are in the way: transmission"});
}

} // namespace scenesound::core::test
