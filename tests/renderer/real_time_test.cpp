#include "renderer/output/live_output.h"
#include "tests/support/allocation_counter.h"
#include "tests/support/graphs.h"
#include "tests/support/studio.h"

#include <pthread.h>

#include <algorithm>

namespace scenesound::core::test {

TEST_SUITE_BEGIN("threaded");

namespace {

/// Keeps what it is given. It sets the pace as a sound card does, but by the plans, not the clock:
/// so it is never early, however slow the machine.
class CapturingDevice : public AudioDevice {
public:
    explicit CapturingDevice(std::function<void(double)> waitFor) : waitFor_(std::move(waitFor)) {}

    [[nodiscard]] double latency() const override { return 0.05; }
    [[nodiscard]] std::size_t underruns() const override { return 0; }

    void write(std::span<const float> interleaved, std::size_t channels) override
    {
        heard.resize(channels);
        appendBlock(heard, interleaved);
        waitFor_(heard.front().duration());
    }

    void drain() override { waitFor_(never); }

    std::vector<Signal> heard;

private:
    std::function<void(double)> waitFor_;
};

/// Plays the studio's scene live, and returns its first channel without the mixer's latency.
Signal playLive(Studio& studio, const std::string& scene, const std::function<void()>& atEnd)
{
    EngineSettings settings = studio.settings;
    settings.world.media.pacing = Pacing::RealTime;
    Diagnostics diagnostics;
    Engine engine(studio.scratch.writeScene(scene), settings, diagnostics);

    std::atomic<double> sceneTime = 0;
    CapturingDevice device([&](double played) {
        if (played == never) {
            atEnd();
        }
        while (played != never && played + 0.2 > sceneTime) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    });
    engine.play(device, [&] {
        engine.world().media().waitForStreams();
        const EventLoop& events = engine.world().scene().events();
        sceneTime = events.now() - events.loadTime();
        return false;
    });

    CHECK(textOf(diagnostics).empty());
    const Signal& heard = device.heard.front();
    return heard.between(static_cast<double>(engine.mixer().latency()) / heard.rate,
                         heard.duration());
}

} // namespace

TEST_CASE("the allocation counter counts on the named thread")
{
    const AllocationCounter counter("counted");
    std::size_t counted = 0;
    std::thread([&] {
        pthread_setname_np(pthread_self(), "counted");
        counted = noise(1, 100, 1).samples.empty() ? 0 : AllocationCounter::count();
    }).join();
    CHECK(counted >= 1);
}

TEST_CASE_FIXTURE(
    Studio,
    "live, the audio thread never allocates or frees, and the samples are those of a render")
{
    // Voices come and go, stream, jump, change their resampler, pass a stage and are limited.
    class Silencer : public Stage {
        void process(AudioBlock block) noexcept override { std::ranges::fill(block.samples, 0.0F); }
    };
    settings.mix.stages.emplace_back([](const StageContext& context) {
        return context.channel == 1 ? std::make_unique<Silencer>() : nullptr;
    });
    settings.world.media.largestCachedClip = 500'000;
    scratch.writeWave("long.wav", {noise(8, 44100, 1)});
    std::string scene = "Viewpoint {} DEF Aside Viewpoint { position 9 0 0 }" +
                        waitingSound("long.wav", farReaching, "loop TRUE pitch 8 gain 4") +
                        "DEF Holder Group { children " + waitingSound("pair.wav", farReaching) +
                        "}" + animation("Sound.location", 0.6, {{-20, 0, 5}, {20, 0, 5}}) +
                        "ROUTE Clock.cycleTime TO Clip.startTime\n";
    send("0.4:Aside.set_bind=TRUE");
    send("0.7:Clip.pauseTime=now");
    send("0.8:Clip.resumeTime=now");
    send("1:Holder.children=[]");

    SUBCASE("in mono") {}
    SUBCASE("on loudspeakers, with helper threads")
    {
        settings.mix.layout = layoutNamed("7.1.4").value();
        settings.mix.threads = 3;
        for (int extra = 0; extra < 30; ++extra) {
            scene.insert(0, loopingSound("tone.wav", "intensity 0.1"));
        }
    }
    SUBCASE("on headphones")
    {
        settings.mix.layout = BinauralOutput{.filteredVoices = 1};
    }
    SUBCASE("with an audio graph that is retuned and rewired")
    {
        const std::string sources = oscillator(300, "periodicWave DEF Wave PeriodicWave {}") +
                                    "ListenerPointSource { interauralDistance 0.2 } USE Clip " +
                                    nodeOver("SpatialSound", "", loopingClip("pair.wav"));
        const std::string effects = nodeOver(
            "DEF Room Convolver", "normalize TRUE buffer " + floatsOf({noise(0.2, 48000, 2)}),
            nodeOver("WaveShaper", "curve [-1 1] oversample \"2X\"",
                     nodeOver("DEF Filter BiquadFilter", "", sources)));
        scene += heardDirectly(nodeOver(
                     "Analyser", "",
                     nodeOver("DynamicsCompressor", "",
                              nodeOver("DEF Line Delay", "delayTime 0.1",
                                       effects + "Gain { gain 0.5 children USE Line }")))) +
                 routedSweep("Filter.frequency", 1, 200, 2000);
        send("0.3:Wave.type=\"TRIANGLE\"");
        send("0.5:Room.buffer=[1 0.5]");
        send("0.9:Filter.children=[USE Osc]");
        settings.mix.layout = StereoOutput();
    }
    const std::vector<Signal> rendered = renderChannels(scene, 1.25);

    // The count is taken while the thread lives: the C library tidies up after it.
    const AllocationCounter counter(Mixer::threadName);
    std::size_t heapCalls = 1;
    const Signal played = playLive(*this, scene, [&] { heapCalls = AllocationCounter::count(); });

    CHECK(heapCalls == 0);
    CHECK(std::ranges::max(rendered, {}, &Signal::peak).peak() == Near{1, 1e-6});
    CHECK(played.samples == rendered.front().samples);
}

TEST_CASE_FIXTURE(
    Studio,
    "while the scene thread stalls, the sound goes on at its pitch, and nothing clicks afterwards")
{
    send("0.4:Far.startTime=now");
    const auto file = scratch.writeScene(
        loopingSound("tone.wav", farReaching) +
        animation("Sound.location", 4, {{0, 0, -100}, {0, 0, -20}}) + "Sound { " + farReaching +
        "location 0 0 -161.5 source DEF Far AudioClip { url \"click.wav\" } }");
    Diagnostics diagnostics;
    Engine engine(file, settings, diagnostics);

    std::vector<Signal> heard(1);
    std::vector<float> block(engine.mixer().samplesPerBlock());
    for (std::int64_t index = 0; index < 400; ++index) {
        const bool isStalled = index >= 100 && index < 194; // From 0.53 to 1.03 s.
        if (!isStalled) {
            engine.planAhead(index + 1);
        }
        engine.mixer().render(block);
        appendBlock(heard, block);
    }

    const double latency = static_cast<double>(engine.mixer().latency()) / 48000;
    const double pitch = 1000 * 343.0 / 323;
    CHECK(engine.mixer().unplannedBlocks() == 94);
    CHECK(heard[0].between(0.55, 0.85).frequencyNear(pitch, 70) == Near{pitch, 0.1});
    CHECK(heard[0].between(0.85, 0.95).clickLevel() > 0.3);
    CHECK(heard[0].between(0.85, 0.9 + latency - 0.001).clickLevel() < 0.01);
    CHECK(decibels(heard[0].between(0.95, 2).clickLevel() / 0.5) < -60);
    CHECK(heard[0].between(1.8, 2.1).frequencyNear(pitch, 70) == Near{pitch, 0.1});
}

TEST_SUITE_END();

} // namespace scenesound::core::test
