#include "tests/support/background.h"
#include "tests/support/hosts.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

/// Notes what it is told, as letters.
class CallLog : public scenesound::Renderer {
public:
    void attachToScene(const scenesound::Scene& /*scene*/) override { calls += 'A'; }
    void renderFrame() override {}
    void detachFromScene() override { calls += 'D'; }

    std::string calls;
};

/// Steps and pulls in turn, and returns each channel of the last tenth of a second.
std::vector<Signal> pullFor(scenesound::Engine& engine, double duration)
{
    std::vector<Signal> heard(engine.channels().size());
    std::vector<float> block(480 * heard.size());
    for (auto step = std::lround(duration * 100); step > 0; --step) {
        engine.advanceTo(engine.time() + 0.01);
        engine.pull(block);
        if (step <= 10) {
            appendBlock(heard, block);
        }
    }
    return heard;
}

} // namespace

TEST_CASE_FIXTURE(Studio, "an engine loads another world, and keeps the old one if that fails")
{
    scenesound::Engine engine(scratch.writeScene(loopingSound("steady.wav", ambient)),
                              offlineSettings());
    const auto log = std::make_shared<CallLog>();
    engine.attach(log);
    engine.setVolume(0.5);
    const scenesound::Node old = engine.scene().find("Clip");
    CHECK(renderFor(engine, 0.1).at(0.05) == gainOf(0.25));

    CHECK(publicErrorOf([&] { engine.load(scratch.writeScene("Group { children [ }")); }) ==
          Containing{"scene.wrl:2"});
    CHECK(renderFor(engine, 0.1).at(0.05) == gainOf(0.25));
    CHECK(log->calls == "A");

    engine.load(scratch.writeScene(loopingSound("ramp.wav", ambient)));
    CHECK(engine.time() == 0);
    CHECK(log->calls == "ADA");
    CHECK(renderFor(engine, 0.5).at(0.4) == gainOf(0.5 * 0.25 * 0.4));
    CHECK(publicErrorOf([&] { std::ignore = old.type(); }) == Containing{"gone"});
}

TEST_CASE_FIXTURE(Studio,
                  "muting silences a far sound at once, and muting and volume make no click")
{
    for (const std::string backEnd : {"native", "openal"}) {
        CAPTURE(backEnd);
        Settings chosen = offlineSettings();
        chosen.backEnd = backEnd;
        scenesound::Engine engine(
            scratch.writeScene(loopingSound("tone.wav", farReaching + "location 0 0 -333")),
            chosen);
        CHECK(renderFor(engine, 1.2).between(1.1, 1.2).peak() == gainOf(0.5));

        engine.mute(std::array{engine.sounds()[0].id});
        const Signal muted = renderFor(engine, 0.3);
        CHECK(muted.between(0.15, 0.3).peak() == 0);
        CHECK(muted.clickLevel() < 0.01);
        CHECK(engine.sounds()[0].reason == "muted");

        engine.mute({});
        CHECK(renderFor(engine, 0.3).between(0.15, 0.3).peak() == gainOf(0.5));
        engine.setVolume(0.1);
        const Signal softer = renderFor(engine, 0.2);
        CHECK(softer.between(0.1, 0.2).peak() == gainOf(0.05));
        CHECK(softer.clickLevel() < 0.01);
    }
}

TEST_CASE_FIXTURE(Studio, "the layout and the propagation change while a sound plays")
{
    // It comes from the right at a tenth of the speed of sound.
    scenesound::Engine engine(
        scratch.writeScene(loopingSound("tone.wav", farReaching) +
                           animation("Sound.location", 4, {{147.2, 0, 10}, {10, 0, 10}})),
        {.output = Output::Pulled,
         .propagation = {.hasDelay = false, .hasDoppler = false},
         .onWarning = [](const Message&) {}});
    CHECK(pullFor(engine, 0.4)[1].amplitudeAt(1000) == gainOf(0.5));

    engine.setLayout("mono");
    CHECK(publicErrorOf([&] { engine.setLayout("octagon"); }) == Containing{"'octagon'"});
    REQUIRE(engine.channels().size() == 1);
    CHECK(pullFor(engine, 0.4)[0].amplitudeAt(1000) == gainOf(0.5));

    engine.setPropagation({});
    CHECK(pullFor(engine, 1)[0].frequencyNear(1100, 100) == Near{1000 / 0.9, 1});
    CHECK(engine.sounds()[0].delay > 0);
}

TEST_CASE_FIXTURE(Studio, "a sound's status has the shapes of its ellipsoids")
{
    const scenesound::Engine engine(
        scratch.writeScene(
            "Transform { scale 2 1 1 children Sound { direction 1 0 0 maxFront 9 maxBack 4 } }"),
        offlineSettings());
    const Matrix4 outer = engine.sounds()[0].outerShape;
    const Vec3 side = outer.transformDirection({1, 0, 0});
    checkAll({outer.transformPoint({0, 0, 1}).x, outer.transformPoint({0, 0, -1}).x,
              std::hypot(side.x, side.y, side.z)},
             {18, -8, 6});
}

TEST_CASE_FIXTURE(Studio, "a monitor hears a device through loads and changes of layout" *
                              doctest::test_suite("threaded"))
{
    for (const std::string device : {"", "none"}) {
        scenesound::Engine engine(scratch.writeScene(loopingSound("steady.wav", ambient)),
                                  {.device = device, .layout = "mono"});
        std::vector<float> lastFrame;
        engine.setMonitor([&](std::span<const float> interleaved, std::size_t channels) {
            lastFrame.assign(interleaved.end() - static_cast<std::ptrdiff_t>(channels),
                             interleaved.end());
        });
        const auto comesTo = [&](std::size_t channels, double sample) {
            return eventually([&] {
                engine.play(0.03);
                return lastFrame.size() == channels && lastFrame[0] == gainOf(sample);
            });
        };

        CHECK(comesTo(1, 0.5));
        engine.load(scratch.writeScene(
            loopingSound("steady.wav", soundingFrom({-1, 0, 0}) + " intensity 0.5")));
        CHECK(comesTo(1, 0.25));
        engine.setLayout("stereo");
        CHECK(comesTo(2, 0.25));

        // OpenAL has no device of so many channels, and there is no JACK server.
        if (device.empty()) {
            CHECK(publicErrorOf([&] { engine.setLayout("7.1.4"); }) == Containing{"JACK"});
            engine.setVolume(0.5);
            CHECK(comesTo(2, 0.125));
        }
    }
}

TEST_CASE_FIXTURE(Studio, "a change of propagation leaves no gap in a far sound" *
                              doctest::test_suite("threaded realtime"))
{
    scenesound::Engine engine(
        scratch.writeScene(loopingSound("steady.wav", farReaching + "location 0 0 -90")),
        {.device = "none", .layout = "mono", .propagation = {.hasDelay = false}});
    Signal heard;
    engine.setMonitor([&](std::span<const float> samples, std::size_t /*channels*/) {
        heard.samples.insert(heard.samples.end(), samples.begin(), samples.end());
    });
    engine.play(0.5);
    engine.setPropagation({.hasDoppler = false});
    engine.setPropagation({});
    engine.play(0.7);

    // One back end fades out, and the next fades in.
    const Signal sounding = heard.between(heard.onset(0.49), heard.duration());
    const auto dip =
        std::ranges::count_if(sounding.samples, [](float sample) { return sample < 0.49F; });
    CHECK(sounding.duration() > 0.8);
    CHECK(static_cast<double>(dip) / heard.rate < 0.025);
}

} // namespace scenesound::core::test
