#include "tests/support/studio.h"

#include <algorithm>
#include <numbers>

namespace scenesound::core::test {

namespace {

/// The place in ramp.wav that is heard at a time, at full gain.
double positionAt(const Signal& heard, double time)
{
    return 4.0 * heard.at(time);
}

} // namespace

TEST_CASE_FIXTURE(
    Studio, "a clip at the output's rate comes out bit for bit, from the very sample of its start")
{
    const Signal clip = noise(0.1, 48000, 1);
    scratch.writeWave("noise.wav", {clip});
    send("0.123:Clip.startTime=now+0.2");

    for (const std::size_t frames : {1U, 100U, 256U, 4096U}) {
        settings.mix.format.frames = frames;
        const Signal heard = render(waitingSound("noise.wav", ambient), 0.5);
        CHECK(heard.samples.size() == 24000);
        CHECK(heard.between(0, 0.323).peak() == 0);
        CHECK(heard.between(0.323, 0.423).largestDifference(clip) == 0);
        CHECK(heard.between(0.423, 0.5).peak() == 0);
    }
}

TEST_CASE_FIXTURE(
    Studio, "a stop fades out up to its very sample, and lets nothing of the next pass through")
{
    send("0.3:Clip.stopTime=now");
    const Signal stopped = render(loopingSound("steady.wav", ambient), 0.5);
    CHECK(stopped.at(0.2949) == 0.5);
    CHECK(stopped.offset(1e-6) == Near{0.3, 1.5 / 48000});

    settings.world.events = {EventRequest::parse("0:Clip.stopTime=now+1")};
    CHECK(render(loopingSound("click.wav", ambient), 1.5).offset(0) == 0.5);
}

TEST_CASE_FIXTURE(Studio, "a timer starts a clip at the very sample of each cycle")
{
    const Signal heard = render(waitingSound("click.wav", ambient) +
                                    "DEF Clock TimeSensor { loop TRUE cycleInterval 0.5 } ROUTE "
                                    "Clock.cycleTime TO Clip.startTime",
                                2);
    for (const double time : {0.0, 0.5, 1.0, 1.5}) {
        CHECK(heard.at(time) == 0.5);
    }
    CHECK(std::ranges::count(heard.samples, 0.0F) == 2 * 48000 - 4);
}

TEST_CASE_FIXTURE(Studio, "loops are gapless at any rate and pitch, however short the clip")
{
    scratch.writeWave("short.wav", {sine(441, 100.0 / 44100, 44100)});
    scratch.writeWave("long.wav", {sine(441, 1.0 / 3, 44100)});

    for (const char* url : {"short.wav", "long.wav"}) {
        for (const double pitch : {0.3, 1.0, 2.7}) {
            const Signal heard =
                render(waitingSound(url, ambient, "loop TRUE pitch " + std::to_string(pitch)), 1.5)
                    .between(0.01, 1.5);
            CHECK(heard.rms() == gainOf(0.5 / std::sqrt(2)));
            CHECK(decibels(heard.residualBeside(441 * pitch) / heard.rms()) < -90);
        }
    }
}

TEST_CASE_FIXTURE(Studio, "a loop that is told to end plays its pass out")
{
    send("0.6:Clip.loop=FALSE");
    const Signal heard = render(loopingSound("steady.wav", ambient), std::nullopt);
    CHECK(heard.offset(0) == Near{0.75 - 1.0 / 48000, 1e-9});
    CHECK(heard.at(0.7499) == 0.5);
}

TEST_CASE_FIXTURE(Studio, "a clip that started before the load is joined part-way, at its pitch")
{
    send("0:Clip.startTime=now-0.5");
    const Signal heard = render(waitingSound("ramp.wav", ambient, "pitch 2"), 1);
    CHECK(heard.at(0) == 0);
    CHECK(positionAt(heard, 0.25) == Near{1.5, 1e-4});
    CHECK(heard.offset(0.25) == Near{0.5, 1e-4});
}

TEST_CASE_FIXTURE(Studio,
                  "a paused clip goes on from where it was, and a restarted one from its start")
{
    send("0.3:Clip.pauseTime=now");
    send("0.7:Clip.resumeTime=now");
    send("1:Clip.startTime=now");
    send("1:Clip.stopTime=now");
    const Signal heard = render(loopingSound("ramp.wav", ambient), 1.5);

    CHECK(heard.between(0.3, 0.7).peak() == Near{0, 1e-9});
    CHECK(positionAt(heard, 0.9) == Near{0.5, 1e-4});
    CHECK(positionAt(heard, 1.2) == Near{0.2, 1e-4});
}

TEST_CASE_FIXTURE(Studio, "a Sound that is switched out and back returns where it would have been")
{
    send("0.3:Holder.whichChoice=-1");
    send("0.8:Holder.whichChoice=0");
    const Signal heard = render(
        "DEF Holder Switch { whichChoice 0 choice " + loopingSound("ramp.wav", ambient) + "}", 1);
    CHECK(heard.between(0.31, 0.79).peak() == 0);
    CHECK(positionAt(heard, 0.9) == Near{0.9, 1e-5});
}

TEST_CASE_FIXTURE(Studio, "a Sound that is USEd left and right plays twice, in step")
{
    settings.mix.layout = StereoOutput();
    scratch.writeWave("noise.wav", {noise(0.2, 44100, 1)});
    const auto heard =
        renderChannels("Transform { translation -1 0 10 children " + loopingSound("noise.wav") +
                           "} Transform { translation 1 0 10 children USE Sound }",
                       0.5);

    CHECK(heard[0].rms() == gainOf(std::sqrt(1.0 / 12), 0.5));
    CHECK(heard[0].largestDifference(heard[1]) < 1e-6);
}

TEST_CASE_FIXTURE(Studio, "a new url, or a new source, takes over while the clock runs on")
{
    send("0.3:Clip.url=pair.wav");
    send("0.6:Sound.source=USE Other");
    const Signal heard = render(loopingSound("steady.wav", ambient) +
                                    "DEF Other AudioClip { url \"ramp.wav\" loop TRUE }",
                                1);

    CHECK(heard.at(0.2) == 0.5);
    CHECK(heard.between(0.35, 0.55).amplitudeAt(400) == gainOf(0.25 / std::sqrt(2)));
    CHECK(positionAt(heard, 0.9) == Near{0.9, 1e-5});
}

TEST_CASE_FIXTURE(Studio, "a movie's sound follows its speed, backwards too")
{
    settings.world.loadTime = 0;
    const auto movie = [](const std::string& speed) {
        return "Sound { " + ambient + "source MovieTexture { url \"ramp.wav\" speed " + speed +
               " } }";
    };
    CHECK(positionAt(render(movie("2"), 1), 0.25) == Near{0.5, 1e-4});
    CHECK(positionAt(render(movie("-1"), 1), 0.25) == Near{1.75, 1e-4});
    CHECK(render(movie("0"), 1).peak() == 0);
}

TEST_CASE_FIXTURE(Studio, "no change of state clicks, at any block size")
{
    // A cosine, so that a cut at a round time would be at its highest.
    scratch.writeWave(
        "low.wav",
        {sampled([](double time) { return 0.5 * std::cos(2 * std::numbers::pi * 400 * time); },
                 0.5)});
    const std::string scene =
        "Viewpoint { position 0 0 0 } DEF Aside Viewpoint { position 7 0 3 } DEF Outside Viewpoint "
        "{ position 99 0 0 } DEF Turned Viewpoint { position 0 0 0 orientation 0 1 0 2 }"
        "DEF Holder Switch { whichChoice 0 choice " +
        loopingSound("low.wav",
                     "location 0.8575 0 0 minFront 20 minBack 20 maxFront 20 maxBack 20") +
        "}";
    settings.mix.layout = StereoOutput();

    const std::vector<std::vector<std::string>> changes{
        {"0.1:Clip.stopTime=now"},
        {"0.1:Clip.pauseTime=now", "0.2:Clip.resumeTime=now"},
        {"0.1:Clip.enabled=FALSE", "0.2:Clip.enabled=TRUE"},
        {"0.1:Clip.gain=-1"},
        {"0.1:Clip.url=tone.wav"},
        {"0.1:Sound.enabled=FALSE", "0.2:Sound.enabled=TRUE"},
        {"0.1:Sound.intensity=0.1", "0.2:Sound.intensity=1"},
        {"0.1:Sound.location=-6 0 0", "0.2:Sound.location=0 0 1"},
        {"0.1:Holder.whichChoice=-1", "0.2:Holder.whichChoice=0"},
        {"0.1:Holder.children=[]", "0.2:Holder.children=USE Sound"},
        {"0.1:Aside.set_bind=TRUE", "0.2:Aside.set_bind=FALSE"},
        {"0.1:Outside.set_bind=TRUE", "0.2:Outside.set_bind=FALSE"},
        {"0.1:Turned.set_bind=TRUE"},
    };
    for (const std::size_t frames : {16U, 256U, 1024U}) {
        settings.mix.format.frames = frames;
        for (const std::vector<std::string>& events : changes) {
            INFO(events.front(), " in blocks of ", frames);
            settings.world.events.clear();
            std::ranges::for_each(events, [this](const std::string& event) { send(event); });

            const Signal heard = renderChannels(scene, 0.3)[1].between(0.05, 0.3);
            CHECK(heard.peak() == Near{0.5, 0.01});
            CHECK(decibels(heard.clickLevel() / 0.5) < -50);
        }
    }
}

TEST_CASE_FIXTURE(Studio, "crossing the outer ellipsoid does not click")
{
    const Signal heard =
        render(loopingSound("tone.wav") +
                   animation("Sound.location", 1, {{0, 0, 1}, {0, 0, -1}, {0, 0, 1}}),
               1);
    CHECK(heard.between(0.3, 0.75).peak() == 0);
    CHECK(heard.between(0.85, 1).peak() > 0.05);
    CHECK(decibels(heard.between(0.1, 1).clickLevel() / 0.05) < -60);
}

TEST_CASE_FIXTURE(Studio, "a jump is cross-faded: it neither shifts the pitch nor leaves a gap")
{
    // Each jump is a whole number of wavelengths, so that the two sides add up to the plain tone.
    const std::string sound = loopingSound("tone.wav", farReaching) +
                              "Viewpoint {} DEF Far Viewpoint { position 0 0 27.15 }";
    for (const char* event : {"0.2:Sound.location=0 0 -17.15", "0.2:Sound.location=0 0 6.86",
                              "0.2:Far.set_bind=TRUE"}) {
        INFO(event);
        settings.world.events = {EventRequest::parse(event)};
        const Signal heard = render(sound, 0.5).between(0.1, 0.5);
        CHECK(decibels(heard.residualBeside(1000) / heard.rms()) < -80);
    }
}

TEST_CASE_FIXTURE(Studio, "two equal jumps in successive steps are no motion")
{
    send("0.2:Sound.location=0 0 -20");
    send("0.205:Sound.location=0 0 -40");
    const Signal heard = render(loopingSound("tone.wav", farReaching), 0.6).between(0.1, 0.6);
    CHECK(decibels(heard.clickLevel() / 0.5) < -60);
    CHECK(heard.amplitudeAt(1000 * 343 / (343 + 20 * 187.5)) < 1e-3);
}

TEST_CASE_FIXTURE(Studio,
                  "a cut between two close keys is a jump, wherever it falls among the steps")
{
    for (const char* mover : {"Eye.position", "Sound.location"}) {
        for (const double period : {1.0, 1.003, 1.006, 1.009}) {
            INFO(std::string(mover), " in ", period, " s");
            const Signal heard =
                render(loopingSound("tone.wav", farReaching + "location 0 0 10") +
                           "DEF Eye Viewpoint {} DEF Clock TimeSensor { loop TRUE cycleInterval " +
                           toText(period) +
                           " } DEF Path PositionInterpolator { key [0 0.5 0.504 1] keyValue [0 0 "
                           "10, 0 0 10, 0 0 30, 0 0 30] } ROUTE Clock.fraction_changed TO "
                           "Path.set_fraction ROUTE Path.value_changed TO " +
                           mover,
                       0.8);
            CHECK(heard.peak() < 0.55);
            CHECK(decibels(heard.between(0.4, 0.8).clickLevel() / 0.5) < -60);
        }
    }
}

TEST_CASE_FIXTURE(
    Studio,
    "a Sound that is carried with the Viewpoint goes on unchanged when the ride starts over")
{
    const Signal heard = render("DEF Car Transform { children [ Viewpoint { position 0 0 2 } " +
                                    loopingSound("tone.wav", farReaching) + "] }" +
                                    animation("Car.translation", 2, {{0, 0, 0}, {30, 0, -40}}),
                                2.5)
                             .between(1.5, 2.5);
    CHECK(heard.rms() == gainOf(0.5 / std::sqrt(2)));
    CHECK(decibels(heard.residualBeside(1000) / heard.rms()) < -85);
}

TEST_CASE_FIXTURE(Studio, "an interpolator that wraps round is a jump, and no velocity")
{
    const std::string scene = loopingSound("tone.wav", farReaching) +
                              animation("Sound.location", 0.5, {{0, 0, -5}, {0, 0, 0}});
    const Signal heard = render(scene, 1);
    CHECK(decibels(heard.between(0.1, 1).clickLevel() / 0.5) < -60);
    CHECK(heard.between(0.56, 1).frequencyNear(1030, 30) == Near{1000 * 343.0 / 333, 0.1});

    for (const double time : {0.5, 0.505, 0.51, 0.515}) {
        CHECK(inspect(scene, time).at(0).velocity.z() == Near{10, 1e-3});
    }
}

TEST_CASE_FIXTURE(Studio, "a program's stage sees each frame of its channel once, before the delay")
{
    class Doubler : public Stage {
    public:
        explicit Doubler(double& nextTime) : nextTime_(nextTime) {}

        void process(AudioBlock block) noexcept override
        {
            const bool isInOrder =
                std::isinf(nextTime_) || std::abs(block.mediaTime - nextTime_) < 1e-9;
            nextTime_ = isInOrder
                            ? block.mediaTime + static_cast<double>(block.samples.size()) / 48000
                            : std::nan("");
            for (float& sample : block.samples) {
                sample *= 2;
            }
        }

    private:
        double& nextTime_;
    };

    double nextTime = never;
    settings.world.sound.splits.prefer("point");
    settings.mix.stages.emplace_back([&](const StageContext& context) {
        return context.channel == 1 && context.soundName == "Sound"
                   ? std::make_unique<Doubler>(nextTime)
                   : nullptr;
    });
    const Signal heard =
        render(waitingSound("pair.wav", farReaching, "loop TRUE pitch 1.5"), 1).between(0.1, 1);

    CHECK(heard.amplitudeAt(600) == gainOf(0.25));
    CHECK(heard.amplitudeAt(1500) == gainOf(0.5));
    CHECK(heard.clickLevel() < 1e-4);
    CHECK(nextTime == Near{1.5 * (1 - 10.0 / 343), 0.02});
}

TEST_CASE_FIXTURE(Studio, "a loop that is on its last pass plays it out when its url is sent again")
{
    send("0.55:Clip.loop=FALSE");
    send("0.6:Clip.url=steady.wav");
    const Signal heard = render(loopingSound("steady.wav", ambient), 1);
    CHECK(heard.offset(0.25) == Near{0.75, 1e-4});
}

} // namespace scenesound::core::test
