#include "renderer/hosting/glide.h"
#include "tests/support/allocation_counter.h"
#include "tests/support/background.h"
#include "tests/support/hosts.h"
#include "tests/support/studio.h"

#include <future>
#include <pthread.h>
#include <thread>

namespace scenesound::core::test {

namespace {

/// A host with a frame loop and an audio callback, which take turns on one thread by a simulated
/// clock. So the test does not depend on how busy the machine is.
class SimulatedHost {
public:
    SimulatedHost(const std::filesystem::path& scene, std::size_t callbackFrames)
        : engine(scene, {.output = Output::Pulled, .layout = "mono"}), buffer_(callbackFrames)
    {
    }

    /// A frame that takes so long in truth, and so long by the host's own clock.
    void frame(double realInterval, double ownInterval)
    {
        now += realInterval;
        while (heard[0].duration() < now) {
            engine.pull(buffer_);
            appendBlock(heard, buffer_);
        }
        engine.advanceTo(engine.time() + ownInterval);
    }

    void run(double duration, double clockRate)
    {
        for (const double end = now + duration; now < end;) {
            frame(1.0 / 60, clockRate / 60);
        }
    }

    scenesound::Engine engine;
    std::vector<Signal> heard{1};
    double now = 0;

private:
    std::vector<float> buffer_;
};

} // namespace

TEST_CASE_FIXTURE(
    Studio, "a host that follows the drift stays in step with a clip, though its clock is slow")
{
    const auto file = scratch.writeScene(loopingSound("ramp.wav", ambient));
    const auto errorAfter = [&](double duration, double following) {
        SimulatedHost host(file, 100);
        while (host.now < duration) {
            host.frame(1.0 / 60, (0.99 + following * host.engine.drift()) / 60);
        }
        const double position = host.heard[0].samples.back() / 0.25;
        return std::remainder(position - (host.engine.time() - host.engine.outputDelay().total()),
                              2);
    };
    CHECK(errorAfter(31, 0) == Near{0.31, 0.04});
    CHECK(errorAfter(31, 0.5) == Near{0, 0.04});
}

TEST_CASE_FIXTURE(
    Studio,
    "pulled sound has every event whole and soon, however the host's clock drifts or stalls")
{
    const auto file = scratch.writeScene(waitingSound("steady.wav", ambient));
    for (const double clockRate : {1.0, 0.9, 1.1}) {
        for (const std::size_t callbackFrames : {100U, 1024U}) {
            CAPTURE(clockRate);
            CAPTURE(callbackFrames);
            SimulatedHost host(file, callbackFrames);
            const auto checkEvent = [&] {
                const double sentAt = host.now;
                const double delay = host.engine.outputDelay().total();
                host.engine.send("Clip", "startTime", "now");
                host.run(0.6, clockRate);

                const Signal heard = host.heard[0].between(sentAt, host.now);
                CHECK(heard.onset(0.499) < 0.15);
                CHECK(heard.onset(0.499) == Near{delay, 0.025});
                CHECK(heard.offset(0.001) - heard.onset(0.001) == Near{0.25, 0.001});
            };

            host.run(5, clockRate);
            checkEvent();
            host.frame(2, 0.01); // Its clock has stood still.
            host.run(0.1, clockRate);
            checkEvent();
            host.frame(0.01, 5); // Its clock has leapt.
            host.run(0.1, clockRate);
            checkEvent();
        }
    }
}

TEST_CASE_FIXTURE(Studio, "while the host's clock runs true, pulled events keep their spacing to "
                          "the sample, also through a stall")
{
    SimulatedHost host(scratch.writeScene(waitingSound("click.wav", ambient) +
                                          "DEF Beat TimeSensor { loop TRUE cycleInterval 0.75 } "
                                          "ROUTE Beat.cycleTime TO Clip.startTime"),
                       480);
    host.run(1.6, 1);
    host.frame(0.5, 0.5);
    host.run(2, 1);

    const double first = host.heard[0].onset(0.1);
    for (int beat = 0; beat < 5; ++beat) {
        CHECK(host.heard[0].at(first + 0.75 * beat) == Near{0.5, 1e-4});
    }
}

TEST_CASE("a source that is destroyed while its engine is stopped is not heard afterwards")
{
    scenesound_settings settings = CHost::usualSettings();
    settings.output = SCENESOUND_OUTPUT_PULLED;
    CHost host(settings);
    std::array<float, 480> samples{};
    const auto run = [&] {
        host.heard[0] = {};
        for (int frame = 0; frame < 30; ++frame) {
            must(scenesound_advance_to(host.engine, host.time() + 0.01));
            must(scenesound_pull(host.engine, samples.data(), samples.size()));
            appendBlock(host.heard, samples);
        }
        return host.heard[0];
    };

    const scenesound_source loud = host.addSteady();
    CHECK(run().at(0.29) == Near{1});
    must(scenesound_stop(host.engine));
    must(scenesound_pull(host.engine, samples.data(), samples.size()));
    must(scenesound_source_destroy(loud));
    must(scenesound_source_set_gain(host.addSteady(), 0.1));
    CHECK(run().peak() == Near{0.1});
}

TEST_CASE("positions that are set now and then glide at their true velocity, and a leap stays one")
{
    Glide glide;
    double time = 0;
    for (int frame = 0; frame < 120; ++frame) {
        time = frame / 60.0 + 0.001 * std::sin(frame * 2.0);
        glide.moveTo({20 * time, frame > 60 ? 0.5 : 0, 0}, time);
        glide.moveTo({20 * time, 0, 0}, time + 0.0005);
    }
    CHECK((glide.at(time + 0.011) - glide.at(time + 0.001)).x() / 0.01 == Near{20, 0.1});
    CHECK(glide.at(time + 0.001).x() == Near{20 * (time + 0.001 - 2.0 / 60), 0.01});

    glide.moveTo({0, 50, 0}, time + 1.0 / 60);
    CHECK(glide.at(time + 1.0 / 60) == Vector3(0, 50, 0));
}

TEST_SUITE_BEGIN("threaded");

TEST_CASE_FIXTURE(Studio, "engines on threads of their own give the samples that each gives alone")
{
    const auto file = scratch.writeScene(loopingSound("pair.wav", farReaching) + R"(
        DEF Clock TimeSensor { loop TRUE }
        DEF Mover Script { eventIn SFFloat share eventOut SFVec3f place
            url "javascript: function share(f) { place = new SFVec3f(9 * f, 0, Math.random() / 1000); }" }
        ROUTE Clock.fraction_changed TO Mover.share ROUTE Mover.place TO Sound.location)");
    const auto hear = [&file](int index) {
        scenesound::Engine engine(file, {.output = Output::Offline,
                                         .rate = index < 2 ? 44100 : 48000,
                                         .layout = "mono",
                                         .backEnd = index % 2 == 0 ? "native" : "openal"});
        return renderFor(engine, 0.3);
    };

    std::array<std::future<Signal>, 4> together;
    for (int index = 0; auto& result : together) {
        result = std::async(std::launch::async, hear, index++);
    }
    for (int index = 0; auto& result : together) {
        const Signal heard = result.get();
        CHECK(heard.peak() > 0.1);
        CHECK(heard.samples == hear(index++).samples);
    }
}

TEST_CASE("a started C engine is pulled without allocating while other threads steer it, and is "
          "destroyed under the pulls")
{
    for (const char* backEnd : {"native", "openal"}) {
        scenesound_settings settings = CHost::usualSettings();
        settings.output = SCENESOUND_OUTPUT_PULLED;
        settings.back_end = backEnd;
        settings.on_warning = [](const char*, void*) {};
        const CHost host(settings);
        const scenesound_source steady = host.addSteady();
        must(scenesound_source_set_gain(steady, 0.5));

        const AllocationCounter counter("host-audio");
        std::atomic<float> level = 0;
        std::atomic<std::size_t> heapCalls = 1;
        const std::jthread audio([&] {
            std::array<float, 480> samples{};
            pthread_setname_np(pthread_self(), "host-audio");
            while (scenesound_pull(host.engine, samples.data(), samples.size()) == SCENESOUND_OK) {
                level = samples.back();
                heapCalls = AllocationCounter::count();
                std::this_thread::sleep_for(std::chrono::milliseconds(10));
            }
        });
        const std::jthread meddler([&] {
            scenesound_source source;
            while (scenesound_add_noise_source(host.engine, "hiss", &source) == SCENESOUND_OK) {
                scenesound_source_set_gain(source, 1e-6);
                scenesound_source_play(source);
                scenesound_source_translate(source, 1, 0, 0);
                std::this_thread::sleep_for(std::chrono::milliseconds(20));
                scenesound_source_destroy(source);
            }
        });
        const auto reaches = [&level](double wanted) {
            return eventually([&] { return level.load() == Near{wanted, 1e-3}; });
        };

        CHECK(scenesound_start(host.engine) == SCENESOUND_OK);
        CHECK(reaches(0.5));
        CHECK(scenesound_advance_to(host.engine, 9) == SCENESOUND_ERROR_STATE);
        CHECK(scenesound_stop(host.engine) == SCENESOUND_OK);
        const double stoppedAt = host.time();
        CHECK(reaches(0));
        CHECK(host.time() == stoppedAt);

        CHECK(scenesound_source_set_gain(steady, 0.25) == SCENESOUND_OK);
        CHECK(scenesound_start(host.engine) == SCENESOUND_OK);
        CHECK(reaches(0.25));
        CHECK(heapCalls == 0);
        CHECK(scenesound_destroy(host.engine) == SCENESOUND_OK);
    }
}

TEST_CASE_FIXTURE(Studio,
                  "a C callback holds no lock, so another thread can call its engine meanwhile")
{
    const std::string scene = scratch.writeScene("DEF Arm Transform {}");
    scenesound_settings given = CHost::usualSettings();
    given.scene = scene.c_str();
    CHost host(given);

    const auto callback = [](const scenesound_event*, void* data) {
        CHost& own = *static_cast<CHost*>(data);
        CHECK(std::async(std::launch::async, [&own] { return own.time(); }).get() == 0);
        CHECK(scenesound_destroy(own.engine) == SCENESOUND_ERROR_STATE);
        own.heard.clear();
    };
    must(scenesound_watch(host.engine, "Arm", "scale", callback, &host));
    must(scenesound_send(host.engine, "Arm", "scale", "1 2 3"));
    CHECK(host.heard.empty());
}

TEST_CASE_FIXTURE(
    Studio, "an engine that owns the device plays to the end, and reports each part of its delay" *
                doctest::test_suite("threaded realtime"))
{
    scenesound::Engine engine(
        scratch.writeScene(waitingSound("steady.wav", ambient)),
        {.latency = 0.1, .backEnd = "openal", .onWarning = [](const Message&) {}});
    engine.send("Clip", "startTime", "now");
    engine.play();

    const OutputDelay delay = engine.outputDelay();
    CHECK(engine.time() > 0.25 + delay.device + delay.sourceQueue);
    // What it holds ready, and up to three periods of OpenAL's own.
    CHECK((delay.device > 0.1 && delay.device < 0.1 + 3 * 1024 / 44100.0));
    CHECK(delay.sourceQueue == Near{0.05, 256.0 / 44100});
    CHECK(delay.ownQueue > 0.02);
}

TEST_SUITE_END();

} // namespace scenesound::core::test
