#include "apps/viewer/overlays/overlays.h"
#include "apps/viewer/viewer.h"
#include "tests/support/paths.h"
#include "tests/support/studio.h"
#include "tests/support/test_scene.h"
#include "tests/support/virtual_display.h"
#include "tests/support/wave_file.h"
#include "tests/viewer/worlds.h"

#include <fstream>

namespace scenesound::core::test {

namespace {

/// The viewer within the tests' own process.
class OpenViewer : public Studio {
public:
    OpenViewer()
    {
        VirtualDisplay::shared();
        options.size = {160, 100};
        options.device = "none";
    }

    view::Browser& open(const std::string& body)
    {
        options.file = scratch.writeScene(body);
        return viewer.emplace(options).browser();
    }

    bool runUntil(const std::function<bool()>& condition)
    {
        return eventually([&] { return viewer->runFrame() && condition(); });
    }

    [[nodiscard]] Vec3 position() { return viewer->browser().engine().scene().viewer().position; }

    void clickOnMiddle()
    {
        viewer->runFrame();
        viewer->browser().pointAt(view::Vector2(0.5, 0.5));
        viewer->browser().press();
        viewer->browser().release();
    }

    view::ViewOptions options;
    std::optional<view::Viewer> viewer;
};

std::string anchorTo(const std::string& urls)
{
    return "Anchor { url " + urls + " children " + shapeOf("Box {}") + "} ";
}

} // namespace

TEST_CASE_FIXTURE(OpenViewer,
                  "a saved world is loaded again with the camera where it was, unless it is broken")
{
    scratch.write("part.wrl", "#VRML V2.0 utf8\n");
    view::Browser& browser = open(R"(Inline { url "part.wrl" })");
    browser.pilot().placeAt(Affine(Eigen::Translation3d(1, 2, 3)));
    viewer->runFrame();
    const auto shapes = [&] { return browser.picture().displayList().shapes().size(); };

    scratch.write("part.wrl", "#VRML V2.0 utf8\n" + shapeOf("Box {}"));
    CHECK(runUntil([&] { return shapes() == 1; }));
    CHECK(position() == Vec3{1, 2, 3});

    scratch.write("part.wrl", "#VRML V2.0 utf8\nGroup { children [ }");
    CHECK(runUntil([&] { return browser.notices().error == Containing{"part.wrl:2"}; }));
    browser.notices().error.clear();
    scratch.writeScene("Group { children [ }");
    CHECK(runUntil([&] { return !browser.notices().error.empty(); }));
    CHECK(browser.notices().error == Containing{"scene.wrl:2"});
    CHECK(shapes() == 1);

    scratch.writeScene("Viewpoint { position 0 0 50 }" + shapeOf("Box {}") + shapeOf("Cone {}"));
    CHECK(runUntil([&] { return shapes() == 2; }));
    CHECK(browser.notices().error.empty());
    CHECK(position() == Vec3{1, 2, 3});
}

TEST_CASE_FIXTURE(OpenViewer, "a world that is broken from the start is shown once it is mended")
{
    view::Browser& browser = open("Group { children [ }");
    CHECK(browser.notices().error == Containing{"scene.wrl:2"});
    scratch.writeScene("Viewpoint { position 4 5 6 }");
    CHECK(runUntil([&] { return position() == Vec3{4, 5, 6}; }));
}

TEST_CASE_FIXTURE(OpenViewer,
                  "Anchors lead to Viewpoints and other worlds, and there is a way back")
{
    scratch.write("next.wrl", "#VRML V2.0 utf8\nViewpoint {} DEF Near Viewpoint { position 0 0 5 } "
                              "DEF Far Viewpoint { position 0 0 20 }" +
                                  anchorTo(R"("#Far")"));
    view::Browser& browser =
        open("Viewpoint { position 0 0 7 }" + anchorTo(R"(["missing.wrl" "next.wrl#Near"])"));

    clickOnMiddle();
    CHECK(browser.file().filename() == "next.wrl");
    CHECK(runUntil([&] { return position().z == 5; }));
    clickOnMiddle();
    CHECK(runUntil([&] { return position().z == 20; }));
    browser.goBack();
    CHECK(runUntil([&] { return position().z == 7; }));
}

TEST_CASE_FIXTURE(OpenViewer, "an Anchor to a page only offers it, and one to nowhere says why")
{
    const std::filesystem::path page = scratch.write("about.html", "");
    view::Browser& browser = open(anchorTo(R"(["missing.html" "about.html"])"));
    clickOnMiddle();
    CHECK(browser.offeredPage.value_or("") == page.string());

    view::Browser& another = open(anchorTo(R"("missing.wrl")"));
    clickOnMiddle();
    CHECK(another.notices().error == Containing{"'missing.wrl': file not found"});
}

TEST_CASE_FIXTURE(OpenViewer, "a file that is dropped on the window is opened")
{
    const view::Browser& browser = open("");
    const std::filesystem::path dropped = scratch.write("dropped.wrl", "#VRML V2.0 utf8\n");
    SDL_Event event{};
    event.drop.type = SDL_DROPFILE;
    event.drop.file = SDL_strdup(dropped.c_str());

    // sdl2-compat, whose patch numbers start at 50, loses the name of a file that is pushed.
    SDL_version version;
    SDL_GetVersion(&version);
    if (version.patch < 50) {
        SDL_PushEvent(&event);
    } else {
        viewer->handle(event);
    }
    CHECK(runUntil([&] { return browser.file() == dropped; }));
}

TEST_CASE_FIXTURE(OpenViewer,
                  "meters show each sound and the output, and follow solo, mute and volume")
{
    options.layoutName = "mono";
    options.engine.mix.layout = MonoOutput();
    options.overlays.splits = true;
    view::SoundDesk& desk = open(loopingSound("steady.wav", ambient + "intensity 0.8") +
                                 loopingSound("steady.wav", ambient + "intensity 0.2"))
                                .desk();
    const auto outputComesTo = [&](double level) {
        return runUntil([&] { return desk.outputMeters()[0].level() == Near{level, 1e-3}; });
    };

    CHECK(outputComesTo(0.5));
    const std::uint64_t loud = desk.sounds()[0].id;
    const std::uint64_t soft = desk.sounds()[1].id;
    CHECK(runUntil([&] {
        return desk.levelOf(loud) == Near{0.4, 1e-3} && desk.levelOf(soft) == Near{0.1, 1e-3};
    }));

    desk.toggleMute(soft);
    CHECK(outputComesTo(0.4));
    desk.toggleSolo(soft);
    CHECK(outputComesTo(0.1));
    CHECK(desk.sounds()[0].reason == "muted");
    desk.setVolume(6);
    CHECK(outputComesTo(0.1 * std::pow(10, 6.0 / 20)));
}

TEST_CASE_FIXTURE(OpenViewer,
                  "a recording holds what was heard, and is saved when the channels change")
{
    options.recording = scratch / "heard.wav";
    view::SoundDesk& desk = open(loopingSound("tone.wav", soundingFrom({1, 0, 0}))).desk();
    REQUIRE(runUntil([&] { return desk.outputMeters()[1].level() > 0.4; }));
    const double start = desk.recorder().duration();
    REQUIRE(runUntil([&] { return desk.recorder().duration() > start + 0.3; }));
    desk.setLayout("5.1");
    REQUIRE(runUntil([&] { return !desk.recorder().isRecording(); }));

    const std::vector<Signal> heard = decodeWave(readFile(scratch / "heard.wav"));
    REQUIRE(heard.size() == 2);
    CHECK(heard[1].between(start, start + 0.3).amplitudeAt(1000) == gainOf(0.5));
    CHECK(heard[0].peak() < 1e-3);
}

TEST_CASE_FIXTURE(OpenViewer, "geometry is uploaded again only when it changes")
{
    view::Browser& browser = open("DEF Mover Transform { children " + shapeOf("Sphere {}") + "}" +
                                  animation("Mover.translation", 1, {{0, 0, 0}, {1, 0, 0}}));
    viewer->runFrame();
    const std::size_t first = browser.picture().uploadedBytes();
    REQUIRE(runUntil([&] { return browser.engine().time() > 0.3; }));
    CHECK(first > 0);
    CHECK(browser.picture().uploadedBytes() == first);
}

TEST_CASE("a movie is held back by the delay of its sound")
{
    TestScene scene(
        R"(DEF Movie MovieTexture { url "5.mpg" speed 2 startTime 1001 stopTime 1002 })");
    view::MovieClock clock;
    for (int step = 0; step <= 30; ++step) {
        const double time = step * 0.1;
        CAPTURE(time);
        scene.advanceTo(time);
        CHECK(clock.positionOf(static_cast<const MediaSource&>(scene.node("Movie")), 0.25) ==
              Near{2 * std::clamp(time - 1.25, 0.0, 1.0), 1e-4});
    }
}

TEST_CASE_FIXTURE(Studio,
                  "the front of a sound that has started is drawn as far out as it has come")
{
    scenesound::Engine engine(scratch.writeScene(waitingSound("ramp.wav", farReaching)),
                              {.output = Output::Offline});
    view::SoundHistory history;
    history.record(0, engine.sounds());
    engine.advanceTo(0.1);
    engine.send("Clip", "startTime", "now");
    for (const double time : {0.100001, 0.6, 1.1}) {
        engine.advanceTo(time);
        history.record(time, engine.sounds());
    }

    const view::Sketch sketch = view::sketchSounds({engine.sounds(), history, {}, 1.1},
                                                   {.wavefronts = true}, {}, Vector3::UnitY());
    REQUIRE_FALSE(sketch.strokes.empty());
    for (const view::Sketch::Stroke& stroke : sketch.strokes) {
        REQUIRE(stroke.from.norm() == Near{343, 0.01});
    }
}

TEST_CASE_FIXTURE(OpenViewer,
                  "corpus: every valid scene opens, and can be walked in and pointed at" *
                      doctest::skip(lacksSharedFiles()))
{
    options.overlays = view::OverlayChoice::all(true);
    view::Browser& browser = open("");
    std::ifstream index(sharedDirectory() / "corpus/index.tsv");
    std::string line;
    std::getline(index, line);

    int opened = 0;
    while (std::getline(index, line)) {
        const std::filesystem::path file =
            sharedDirectory() / "corpus" / line.substr(0, line.find('\t'));
        CAPTURE(file);
        browser.open(file);
        viewer->runFrame();
        browser.pointAt(view::Vector2(0.5, 0.5));
        browser.pilot().navigator().setMode(view::Mode::Walk);
        browser.step({.thrust = -Vector3::UnitZ()}, true);
        CHECK_FALSE(browser.hasStopped());
        opened += browser.file() == file ? 1 : 0;
    }

    // The four others are no valid files: see the test that renders them all.
    CHECK(opened == 127);
}

} // namespace scenesound::core::test
