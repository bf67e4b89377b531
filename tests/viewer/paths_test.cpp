#include "apps/viewer/overlays/paths.h"
#include "apps/viewer/viewer.h"
#include "tests/support/background.h"
#include "tests/support/studio.h"
#include "tests/support/virtual_display.h"
#include "tests/viewer/worlds.h"

namespace scenesound::core::test {

namespace {

/// Sound n stands at x = n, and is 1 / n as loud as the first. Each has one echo.
view::Sketch sketchOfFiveSounds(std::uint64_t highlighted, const Vec3& listener)
{
    std::vector<SoundPath> paths;
    for (std::uint64_t id = 5; id >= 1; --id) {
        const auto x = static_cast<double>(id);
        paths.push_back({id, SoundPath::Kind::Straight, {{x, 0, -9}, listener}, 1 / x});
        paths.push_back(
            {id, SoundPath::Kind::Reflected, {{x, 0, -9}, {x, 3, -5}, listener}, 0.4 / x});
    }
    view::Sketch sketch;
    view::sketchPaths(paths, highlighted, {}, sketch);
    return sketch;
}

/// The opacity of each sound's path of one kind, by its x.
std::map<double, float> opacitiesOfPaths(const view::Sketch& sketch, SoundPath::Kind kind)
{
    std::map<double, float> opacities;
    for (const view::Sketch::Stroke& stroke : sketch.strokes) {
        if (stroke.color.head<3>() == view::colorOfPath(kind).head<3>()) {
            opacities[stroke.from.x()] = stroke.color.w();
        }
    }
    return opacities;
}

} // namespace

TEST_CASE("paths have their kind's colour and fade with their gain, and only the loudest sounds "
          "show echoes")
{
    const view::Sketch sketch = sketchOfFiveSounds(0, {0, 0, -20});
    const auto straight = opacitiesOfPaths(sketch, SoundPath::Kind::Straight);
    const auto echoes = opacitiesOfPaths(sketch, SoundPath::Kind::Reflected);
    REQUIRE(straight.size() == 5);
    CHECK(straight.at(1) > straight.at(2));
    CHECK(straight.at(2) > straight.at(5));
    REQUIRE(echoes.size() == 2);
    CHECK(echoes.at(1) > echoes.at(2));
    CHECK(sketch.strokes.back().to == Vector3(0, 0, -20));
}

TEST_CASE(
    "a highlighted sound has the paths to itself, and those to the camera end within the picture")
{
    const view::Sketch sketch = sketchOfFiveSounds(4, {0, 0, 0});
    REQUIRE(sketch.strokes.size() == 3);
    for (const view::Sketch::Stroke& stroke : sketch.strokes) {
        CHECK(stroke.from.x() == 4);
    }
    const view::Vector2 end = view::Camera().placeOf(sketch.strokes.back().to).value();
    CHECK(end.x() == Near{0.5});
    CHECK(end.y() == Near{0.85, 0.1});
}

TEST_CASE_FIXTURE(
    Studio, "the viewer has paths once the shapes are switched on, and none for a muted sound")
{
    VirtualDisplay::shared();
    view::ViewOptions options;
    options.size = {160, 100};
    options.device = "none";
    options.overlays.paths = true;
    options.file =
        scratch.writeScene(blockAt("0 0 5", "12 10 14") + loopingSound("steady.wav", farReaching));
    view::Viewer viewer(options);
    view::SoundDesk& desk = viewer.browser().desk();

    desk.setTravel({.hasReflections = true, .hasReverberation = true});
    REQUIRE(eventually([&] { return viewer.runFrame() && !desk.paths().empty(); }));
    CHECK(std::ranges::count(desk.paths(), std::size_t{3},
                             [](const SoundPath& path) { return path.points.size(); }) == 6);

    desk.toggleMute(desk.sounds().at(0).id);
    viewer.runFrame();
    CHECK(desk.paths().empty());
}

} // namespace scenesound::core::test
