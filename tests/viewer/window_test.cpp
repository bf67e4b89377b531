#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/soundtracks.h"
#include "tests/support/studio.h"
#include "tests/support/virtual_display.h"
#include "tests/support/wave_file.h"
#include "tests/viewer/worlds.h"

#include <csignal>
#include <cstring>
#include <thread>

namespace scenesound::core::test {

namespace {

/// The command's own window in the middle of the screen, worked by xdotool and heard through
/// OpenAL's wave driver. Tests wait for what they expect, so a slow machine only makes them slow.
class RealWindow : public Studio {
public:
    void open(const std::string& body, const std::string& options = "",
              const std::string& drivers = "wave")
    {
        VirtualDisplay::shared();
        scratch.write("heard.wav", "");
        scratch.write(
            "alsoft.conf",
            "[general]\nchannels=stereo\nsample-type=float32\nfrequency=48000\n[wave]\nfile=" +
                (scratch / "heard.wav").string() + "\n");
        scratch.writeScene(body);
        process.emplace("-C '" + scratch.path().string() +
                        "' ALSOFT_CONF=alsoft.conf ALSOFT_DRIVERS=" + drivers + " " +
                        quotedProgram() + " view scene.wrl --size 640x480 --latency 250 " +
                        options + " 2>'" + (scratch / "errors").string() + "'");
        REQUIRE(hasTitle("scene.wrl"));
        drive("mousemove 340 500 search --name 'scene.wrl - scenesound' windowfocus --sync");
    }

    static bool hasTitle(const std::string& file)
    {
        return eventually(
            [&] { return VirtualDisplay::drive("search --name '" + file + " - scenesound'"); });
    }

    static void drive(const std::string& arguments) { REQUIRE(VirtualDisplay::drive(arguments)); }

    /// Of one channel: all so far, or just its last so many frames. The driver fills in the
    /// header's lengths only at the end.
    [[nodiscard]] Signal heard(std::size_t channel, std::size_t mostFrames = SIZE_MAX) const
    {
        const std::string bytes = readFile(scratch / "heard.wav");
        const std::size_t header = std::min(bytes.find("data"), bytes.size()) + 8;
        const std::size_t frames = (std::max(bytes.size(), header) - header) / 8;

        Signal signal{std::vector<float>(std::min(frames, mostFrames))};
        for (std::size_t frame = frames - signal.samples.size(); float& sample : signal.samples) {
            std::memcpy(&sample, &bytes[header + 8 * frame++ + 4 * channel], 4);
        }
        return signal;
    }

    /// The peak of the last twentieth of a second.
    [[nodiscard]] double level(std::size_t channel) const
    {
        constexpr std::size_t frames = 2400;
        const Signal signal = heard(channel, frames);
        return signal.samples.size() == frames ? signal.peak() : 0;
    }

    [[nodiscard]] bool comesTo(const Near& left, const Near& right) const
    {
        return eventually([&] { return level(0) == left && level(1) == right; });
    }

    /// How often the viewer's main thread has gone to sleep so far.
    [[nodiscard]] std::string sleeps() const
    {
        const std::string status = readFile("/proc/" + std::to_string(process->id()) + "/status");
        return status.substr(status.find("voluntary_ctxt_switches"));
    }

    std::optional<BackgroundProcess> process;
};

/// Of a source straight ahead, in each ear, by the standard's pan law.
constexpr double aheadShare = 0.75;

} // namespace

TEST_CASE_FIXTURE(RealWindow, "walking towards a source raises its level, up to the wall before it")
{
    open(R"(NavigationInfo { type "WALK" speed 8 } Viewpoint { position 0 1.6 10 })" +
         blockAt("0 -1 0", "50 2 50") + blockAt("0 0 0.75", "50 9 2") +
         loopingSound("tone.wav", "location 0 1.6 0 maxFront 11 maxBack 11"));
    const auto levelAt = [](double distance) {
        return gainOf(0.5 * aheadShare * std::pow(10, -(distance - 1) / 10));
    };

    CHECK(comesTo(levelAt(10), levelAt(10)));
    drive("keydown w");
    CHECK(comesTo(levelAt(2), levelAt(2)));
    drive("keyup w key Home");
    CHECK(comesTo(levelAt(10), levelAt(10)));
}

TEST_CASE_FIXTURE(RealWindow, "turning moves a source across, by the keys and by the mouse")
{
    open(R"(NavigationInfo { type "FLY" })" + loopingSound("tone.wav", soundingFrom({0, 0, -1})));
    CHECK(comesTo(gainOf(0.5 * aheadShare), gainOf(0.5 * aheadShare)));
    drive("keydown Left");
    CHECK(eventually([this] { return level(1) > 2 * level(0); }));
    drive("keyup Left key Home");
    CHECK(comesTo(gainOf(0.5 * aheadShare), gainOf(0.5 * aheadShare)));

    drive("mousemove 400 360 mousedown 1 mousemove 870 360 mouseup 1");
    CHECK(comesTo(gainOf(0.5), Near{0, 0.005}));
}

TEST_CASE_FIXTURE(RealWindow, "clicking a button starts its clip, and clicking beside it does not" *
                                  doctest::test_suite("realtime"))
{
    open("DEF Button TouchSensor {}" + shapeOf("Box {}") +
         waitingSound("tone.wav", soundingFrom({0, 0, -1})) +
         "ROUTE Button.touchTime TO Clip.startTime");
    drive("mousemove 400 360 click 1");
    const double clickedAt = heard(0).duration();
    REQUIRE(eventually([&] { return heard(0).duration() > clickedAt + 1; }));
    CHECK(heard(0).peak() == 0);

    drive("mousemove 640 360 click 1");
    CHECK(eventually([this] { return heard(0).peak() > 0 && level(0) == 0; }));
    CHECK(heard(0).peak() == gainOf(0.5 * aheadShare));
    CHECK(heard(0).offset(0.01) - heard(0).onset(0.01) == Near{1, 0.002});
}

TEST_CASE_FIXTURE(RealWindow,
                  "a frame that takes 500 ms causes no dropout" * doctest::test_suite("realtime"))
{
    open(loopingSound("tone.wav", soundingFrom({1, 0, 0})));
    REQUIRE(comesTo(Near{0, 1e-3}, gainOf(0.5)));
    const double start = heard(1).duration();

    // While its X server stands still, so does the viewer's frame.
    kill(VirtualDisplay::shared().serverId(), SIGSTOP);
    const bool hasStalled = eventually([this] {
        const std::string before = sleeps();
        std::this_thread::sleep_for(std::chrono::milliseconds(500));
        return sleeps() == before;
    });
    kill(VirtualDisplay::shared().serverId(), SIGCONT);
    CHECK(hasStalled);

    const double end = heard(1).duration() + 1;
    REQUIRE(eventually([&] { return heard(1).duration() > end; }));
    CHECK(heard(1).between(start, end).residualBeside(1000) < 1e-4);
}

TEST_CASE_FIXTURE(RealWindow, "keys page through Viewpoints, show the help, open a file and quit")
{
    const VirtualDisplay& display = VirtualDisplay::shared();
    const auto middleIs = [&](const std::array<int, 3>& color) {
        return eventually([&] { return display.colorAt(640, 360) == color; });
    };
    scratch.write("other.wrl", "#VRML V2.0 utf8\nBackground { skyColor 0 0 1 }");
    open("Viewpoint {} Viewpoint { position 50 0 10 } Background { skyColor 0 1 0 }" +
         shapeOf("Box {}", glowing("1 0 0")));

    CHECK(middleIs({255, 0, 0}));
    drive("key Next");
    CHECK(middleIs({0, 255, 0}));
    drive("key F1");
    CHECK(eventually([&] { return display.colorAt(640, 360)[1] < 255; }));
    drive("key Escape key f");
    CHECK(middleIs({255, 0, 0}));

    drive("key ctrl+o");
    CHECK(eventually([&] { return display.colorAt(640, 360)[0] < 60; }));
    drive("key Escape");
    CHECK(middleIs({255, 0, 0}));
    drive("key ctrl+o type other.wrl");
    drive("key Return");
    CHECK(hasTitle("other.wrl"));
    CHECK(middleIs({0, 0, 255}));

    drive("key ctrl+q");
    CHECK(process->wait() == 0);
}

TEST_CASE_FIXTURE(RealWindow, "without a sound device the viewer runs silent and says so" *
                                  doctest::test_suite("realtime"))
{
    open(loopingSound("tone.wav", ambient), "--duration 1.5 --record silent.wav", "none-such");
    CHECK(process->wait() == 0);
    CHECK(readFile(scratch / "errors") == Containing{"running without sound"});
    CHECK(decodeWave(readFile(scratch / "silent.wav"))[0].peak() > 0.3);
}

TEST_CASE_FIXTURE(Studio, "the viewer names what it lacks: a display, a file or a fitting option")
{
    VirtualDisplay::shared();
    const std::string scene = scratch.writeScene("");
    const auto expectFailure = [](const ProcessResult& result, int status,
                                  const std::string& cause) {
        CHECK(result.status == status);
        CHECK(result.errors == Containing{cause});
    };

    expectFailure(runScenesound({"view", scene}, "env -u DISPLAY"), 1,
                  "the viewer needs a display");
    expectFailure(runScenesound({"view", scratch / "missing.wrl"}), 1, "missing.wrl");
    expectFailure(runScenesound({"view", scene, "--at", "1"}), 2, "--screenshot");
    expectFailure(runScenesound({"view", scene, "--screenshot", scratch / "x.jpg"}), 2, ".png");
    expectFailure(runScenesound({"view", scene, "--overlays", "inner,cones"}), 2, "'cones'");
    expectFailure(
        runScenesound({"view", scene, "--viewpoint", "Roof", "--screenshot", scratch / "x.png"}), 2,
        "Roof");
}

TEST_CASE_FIXTURE(
    RealWindow,
    "a tracker turns the head and not the body, Z recentres it, and N switches the soundtrack")
{
    scratch.write("poses.csv", "0,90");
    scratch.write("mixes.sss", SssFile::steady(0.05, 0.1).encode());
    open(loopingSound("steady.wav", soundingFrom({0, 0, -1})),
         "--layout stereo --tracker poses.csv --soundtrack mixes.sss --loop");

    // The soundtrack adds 0.05 for each quarter turn and one more to the left, and takes it from
    // the right.
    CHECK(comesTo(Near{0.1, 0.005}, Near{0.4, 0.005}));
    drive("key z");
    CHECK(comesTo(Near{0.425, 0.005}, Near{0.325, 0.005}));
    drive("key n");
    CHECK(comesTo(Near{0.375, 0.005}, Near{0.375, 0.005}));
}

} // namespace scenesound::core::test
