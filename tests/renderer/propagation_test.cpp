#include "renderer/planning/trajectory.h"
#include "tests/support/formulas.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

constexpr double oneSample = 1.0 / 48000;
constexpr double turn = 2 * std::numbers::pi;

/// From 60 m ahead of the default viewpoint to 60 m behind it in 4 s.
const std::string headOn = animation("Sound.location", 4, {{0, 0, -50}, {0, 0, 70}});

/// The largest error against a 1000 Hz tone that went along the path, in decibels of that tone.
double worstErrorAgainstPhysics(const Signal& heard, const formula::Path& source,
                                const formula::Path& listener, double start)
{
    const Signal exact = sampled(
        [&](double time) {
            return 0.5 *
                   std::sin(turn * 1000 * formula::emissionTime(source, listener(time), time));
        },
        heard.duration());
    const double end = heard.duration();
    return decibels(heard.between(start, end).largestDifference(exact.between(start, end)) / 0.5);
}

formula::Path standingAt(const Vector3& position)
{
    return [position](double) { return position; };
}

} // namespace

TEST_CASE_FIXTURE(Studio, "a click 343 m away arrives after one second, with its tail whole")
{
    Signal clip = sine(1000, 0.5, 48000, 0.1);
    clip.samples.front() = 0.9F;
    scratch.writeWave("bang.wav", {clip});
    settings.world.loadTime = 0;
    placeListener(0, 0, 343);

    for (const std::size_t frames : {32U, 256U, 1000U}) {
        settings.mix.format.frames = frames;
        const Signal heard = render(waitingSound("bang.wav", farReaching), std::nullopt);
        CHECK(heard.onset(1e-5) == Near{1, oneSample / 2});
        CHECK(heard.between(1, 1.5).largestDifference(clip) < 1e-5);
        CHECK(heard.duration() == Near{1.525, 0.025});
    }
}

TEST_CASE_FIXTURE(Studio,
                  "the delay is the distance over the speed of sound, to a fraction of a sample")
{
    settings.mix.propagation.speedOfSound = 1480;
    placeListener(30, 0, 40);
    const Signal heard = render(loopingSound("tone.wav", farReaching), 0.2);
    const Signal exact = sampled(
        [](double time) { return 0.5 * std::sin(turn * 1000 * (time - 50.0 / 1480)); }, 0.2);
    CHECK(heard.between(0.05, 0.2).largestDifference(exact.between(0.05, 0.2)) < 1e-5);
}

TEST_CASE_FIXTURE(Studio,
                  "what has left a source still arrives after a stop, a Switch or a removal")
{
    placeListener(0, 0, 343);
    for (const char* event : {"0.25:Clip.stopTime=now", "0.25:Holder.whichChoice=-1",
                              "0.25:Holder.children=[]", "0.25:Sound.source=NULL"}) {
        INFO(event);
        settings.world.events = {EventRequest::parse(event)};
        const Signal heard = render("DEF Holder Switch { whichChoice 0 choice " +
                                        loopingSound("steady.wav", farReaching) + "}",
                                    1.5);
        CHECK(heard.onset(0.25) == Near{1, oneSample});
        CHECK(heard.offset(0.25) == Near{1.25, 0.008});
    }
}

TEST_CASE_FIXTURE(Studio, "1000 Hz at 30 m/s is heard at 1095.8 Hz coming and 919.6 Hz going")
{
    for (const std::size_t frames : {64U, 256U, 1024U}) {
        settings.mix.format.frames = frames;
        const Signal heard = render(loopingSound("tone.wav", farReaching) + headOn, 3.5);
        const Signal coming = heard.between(0.5, 1.5);
        const Signal going = heard.between(2.5, 3.5);

        CHECK(coming.frequencyNear(1090, 20) == Near{1095.8, 0.5});
        CHECK(going.frequencyNear(920, 20) == Near{919.6, 0.5});
        CHECK(decibels(coming.residualBeside(1000 * 343.0 / 313) / coming.rms()) < -85);
        CHECK(decibels(going.residualBeside(1000 * 343.0 / 373) / going.rms()) < -85);
    }
}

TEST_CASE_FIXTURE(Studio, "a close pass has no zipper noise: its waveform is that of the physics")
{
    placeListener(5, 0, 10);
    const Signal heard = render(loopingSound("tone.wav", farReaching) + headOn, 3);
    CHECK(worstErrorAgainstPhysics(
              heard, [](double time) { return Vector3(0, 0, -50 + 30 * time); },
              standingAt({5, 0, 10}), 0.3) < -70);
}

TEST_CASE_FIXTURE(
    Studio, "a moving listener, and a source on a circle, have the waveform of the physics too")
{
    const Signal passing =
        render(loopingSound("tone.wav", farReaching + "location 5 0 0") + "DEF Eye Viewpoint {}" +
                   animation("Eye.position", 4, {{0, 0, 30}, {0, 0, -90}}),
               2);
    CHECK(worstErrorAgainstPhysics(
              passing, standingAt({5, 0, 0}),
              [](double time) { return Vector3(0, 0, 30 - 30 * time); }, 0.3) < -70);

    const Signal circling =
        render("DEF Arm Transform { children " +
                   loopingSound("tone.wav", farReaching + "location 0 0 4") + R"(}
        DEF Clock TimeSensor { loop TRUE cycleInterval 2 }
        DEF Turn OrientationInterpolator { key [0 0.25 0.5 0.75 1] keyValue [0 1 0 0, 0 1 0 1.5707963, 0 1 0 3.1415927, 0 1 0 4.712389, 0 1 0 0] }
        ROUTE Clock.fraction_changed TO Turn.set_fraction ROUTE Turn.value_changed TO Arm.rotation)",
               2.5);
    const auto circle = [](double time) {
        return Vector3(4 * std::sin(turn * time / 2), 0, 4 * std::cos(turn * time / 2));
    };
    CHECK(worstErrorAgainstPhysics(circling, circle, standingAt({0, 0, 10}), 0.3) < -70);
}

TEST_CASE_FIXTURE(Studio, "gain and direction come from where the source was")
{
    settings.mix.layout = StereoOutput();
    const auto heard =
        renderChannels(loopingSound("steady.wav", "maxFront 400 maxBack 400") +
                           animation("Sound.location", 4, {{-200, 0, -90}, {200, 0, -90}}),
                       2.1);

    const auto path = [](double time) { return Vector3(-200 + 100 * time, 0, -100); };
    const Vector3 offset = path(formula::emissionTime(path, Vector3::Zero(), 2));
    for (std::size_t side = 0; side < 2; ++side) {
        CHECK(heard[side].at(2) / 0.5 ==
              gainOf(formula::attenuation(offset.norm(), 1, 400) * formula::pan(offset).at(side)));
    }
}

TEST_CASE_FIXTURE(Studio, "delay and Doppler can each be switched off alone")
{
    for (const bool hasDelay : {false, true}) {
        for (const bool hasDoppler : {false, true}) {
            CAPTURE(hasDelay);
            CAPTURE(hasDoppler);
            settings.mix.propagation = {.hasDelay = hasDelay, .hasDoppler = hasDoppler};
            settings.world.events = {EventRequest::parse("3.6:Clip.stopTime=now")};
            const Signal heard = render(loopingSound("tone.wav", farReaching) + headOn, 3.9);

            // Without Doppler, a voice keeps the delay that it came with.
            const double firstDelay = hasDelay ? 60.0 / 343 : 0;
            const double lastDelay = hasDelay && hasDoppler ? 48.0 / 343 : firstDelay;
            CHECK(heard.onset(0.01) == Near{firstDelay, 2 * oneSample});
            CHECK(heard.offset(0.001) == Near{3.6 + lastDelay, 0.001});
            CHECK(heard.between(0.5, 1.5).frequencyNear(1050, 60) ==
                  Near{hasDoppler ? 1095.8 : 1000, 0.1});
            CHECK(heard.between(2.5, 3.5).frequencyNear(950, 60) ==
                  Near{hasDoppler ? 919.6 : 1000, 0.1});
        }
    }
}

TEST_CASE_FIXTURE(
    Studio,
    "without Doppler, a restart on an approaching source does not overtake the run before it")
{
    settings.mix.propagation.hasDoppler = false;
    send("1.5:Clip.stopTime=now");
    send("1.5:Clip.startTime=now");
    const Signal heard = render(loopingSound("steady.wav", farReaching) + headOn, 2);
    CHECK(heard.between(1, 2).peak() < 0.6);
    CHECK(heard.at(1.9) == Near{0.5, 1e-4});
}

TEST_CASE_FIXTURE(
    Studio,
    "a Sound that is carried with the Viewpoint, and one that is not spatialized, keep their pitch")
{
    for (const std::string location : {"0 0 10", "1 0 8"}) {
        const Signal carried =
            render("DEF Car Transform { children [ Viewpoint {} " +
                       loopingSound("tone.wav", "location " + location) + "] }" +
                       animation("Car.translation", 4, {{0, 0, 0}, {0, 0, -120}}),
                   1.5)
                .between(0.5, 1.5);
        CHECK(decibels(carried.residualBeside(1000) / carried.rms()) < -85);
    }

    const Signal unplaced = render(loopingSound("tone.wav", ambient) + headOn, 1);
    CHECK(unplaced.largestDifference(sine(1000, 1)) == 0);
}

TEST_CASE_FIXTURE(Studio, "faster than sound, the output stays finite and bounded")
{
    settings.mix.hasLimiter = false;
    for (const double speed : {330.0, 343.0, 400.0, 686.0, 5000.0}) {
        for (const char* mover : {"Sound.location", "Eye.position"}) {
            CAPTURE(speed);
            const Signal heard = render(loopingSound("tone.wav", farReaching) +
                                            "DEF Eye Viewpoint { position 0 0 0 }" +
                                            animation(mover, 2, {{-speed, 0, 5}, {speed, 0, 5}}),
                                        3);
            CHECK(heard.peak() < 1.01);
        }
    }
}

TEST_CASE_FIXTURE(
    Studio, "a source that has passed at twice the speed of sound is heard at a third of its pitch")
{
    const Signal heard = render(loopingSound("tone.wav", farReaching) +
                                    animation("Sound.location", 4, {{-686, 0, 9}, {2058, 0, 9}}),
                                2);
    CHECK(heard.between(0, 0.99).peak() == 0);
    CHECK(heard.between(1.2, 2).frequencyNear(333, 20) == Near{1000.0 / 3, 0.1});
}

TEST_CASE_FIXTURE(Studio,
                  "an ellipsoidal wavefront has the speed of sound only along its longest reach")
{
    settings.world.loadTime = 0;
    settings.mix.propagation.wavefront = Wavefront::Ellipsoid;
    const std::string sound = waitingSound("click.wav", "maxFront 400 maxBack 100");

    for (const auto& [direction, reach] :
         {std::pair{Vector3(0, 0, 1), 400.0}, {{1, 0, 0}, 160}, {{0, 0, -1}, 100}}) {
        placeListener(50 * direction.x(), 0, 50 * direction.z());
        CHECK(render(sound, 1).timeOfPeak() == Near{50 / (343 * reach / 400), oneSample});
    }

    placeListener(0, 0, 50);
    CHECK(render("Transform { scale 3 1 1 children " +
                     waitingSound("click.wav", "maxFront 100 maxBack 100") + "}",
                 1)
              .timeOfPeak() == Near{3 * 50.0 / 343, oneSample});
}

TEST_CASE_FIXTURE(Studio, "a clip that is moved and started at once comes whole from its new place")
{
    send("0.1:Sound.location=0 0 -333");
    send("0.1:Sound.intensity=1");
    send("0.1:Clip.startTime=now");
    const Signal heard = render(waitingSound("click.wav", farReaching + "intensity 0"), 1.5);
    CHECK(heard.onset(1e-4) == Near{1.1, oneSample / 2});
    CHECK(heard.peak() == Near{0.5, 1e-4});
}

TEST_CASE_FIXTURE(Studio, "after a long jump, the sound of each place arrives in its own time")
{
    placeListener(0, 0, 0);
    send("0.5:Sound.location=0 0 -343");
    const Signal heard = render(loopingSound("steady.wav", farReaching), 2);
    CHECK(heard.between(0, 1).offset(0.25) == Near{0.5, 0.006});
    CHECK(heard.between(1, 2).onset(0.25) == Near{0.5, 0.006});
}

TEST_CASE_FIXTURE(Studio,
                  "a Sound that sleeps out of range is heard whenever the listener is in it")
{
    // The listener walks past twice and away again, and at last jumps there.
    const std::vector<Vector3> stops{{-30, 0, 3}, {30, 0, 3}, {-30, 0, 3}, {-30, 0, 60}};
    const formula::Path walk =
        formula::polyline({{0, stops[0]}, {1, stops[1]}, {2, stops[2]}, {3, stops[3]}});
    send("2.7:Near.set_bind=TRUE");
    const Signal heard =
        render("DEF Eye Viewpoint { position -30 0 3 }"
               "DEF Near Viewpoint { position 0 0 4 }" +
                   loopingSound("steady.wav") + animation("Eye.position", 3, stops),
               2.9);

    for (int step = 1; step < 260; ++step) {
        const double distance = walk(step / 100.0).norm();
        if (std::abs(distance - 10) > 0.7) {
            CHECK(heard.at(step / 100.0) / 0.5 == gainOf(formula::attenuation(distance, 1, 10)));
        }
    }
    CHECK(heard.at(2.8) / 0.5 == gainOf(formula::attenuation(4, 1, 10)));
}

TEST_CASE("a path keeps few keys of a straight stretch, and still has every point of it")
{
    const auto pointAt = [](double time) {
        return Vector3(3 * time, 4 * std::max(time - 5, 0.0), 0);
    };
    Trajectory path(0, pointAt(0));
    for (int step = 1; step <= 1000; ++step) {
        path.add((step - 1) / 100.0, step / 100.0, pointAt(step / 100.0));
    }

    CHECK(path.keys().size() < 10);
    for (const double time : {0.005, 2.345, 4.995, 5.0, 5.015, 7.777, 10.0}) {
        CHECK((path.at(time).position - pointAt(time)).norm() < 1e-9);
    }
}

} // namespace scenesound::core::test
