#include "tests/support/formulas.h"
#include "tests/support/graph_studio.h"

namespace scenesound::core::test {

namespace {

/// The listener is at the origin, and faces -Z.
class Space : public GraphStudio {
public:
    Space() { placeListener(0, 0, 0); }

    static std::string spatial(const std::string& fields,
                               const std::string& input = loopingClip("steady.wav"))
    {
        return nodeOver("DEF Spatial SpatialSound", fields, input);
    }

    double gainWith(const std::string& fields) { return steadyGain(spatial(fields)); }

    double pitchWhileApproaching(const std::string& fields, const std::string& input)
    {
        const Signal heard =
            render(spatial(fields + " referenceDistance 500", input) +
                       animation("Spatial.location", 4, {{0, 0, -100}, {0, 0, -20}}),
                   0.7);
        return heard.between(0.4, 0.7).frequencyNear(1030, 60);
    }
};

} // namespace

TEST_CASE_FIXTURE(Space, "a SpatialSound follows its distance model")
{
    const std::string at = "location 0 0 -14 referenceDistance 2 ";
    CHECK(gainWith(at) == gainOf(2.0 / 14));
    CHECK(gainWith(at + "rolloffFactor 3 maxDistance 5") == gainOf(2.0 / (2 + 3 * 12)));
    CHECK(gainWith(at + "distanceModel \"EXPONENTIAL\" rolloffFactor 1.5") ==
          gainOf(std::pow(7, -1.5)));
    CHECK(gainWith(at + "distanceModel \"LINEAR\" maxDistance 18") == gainOf(0.25));
    CHECK(gainWith(at + "distanceModel \"LINEAR\" maxDistance 10 rolloffFactor 0.75") ==
          gainOf(0.25));
    CHECK(gainWith(at + "distanceModel \"LINEAR\" maxDistance 2 rolloffFactor 0.5") == gainOf(0.5));
    CHECK(gainWith(at + "distanceModel \"LINEAR\" maxDistance 10") == 0);
    CHECK(gainWith("location 0 0 -1 referenceDistance 2 intensity 0.5 gain -3") == gainOf(-1.5));
    CHECK(gainWith("referenceDistance 0") == 0);

    // Its distances are metres of the world.
    CHECK(steadyGain("Transform { scale 5 5 5 children " + spatial("location 0 0 -2") + "}") ==
          gainOf(0.1));
}

TEST_CASE_FIXTURE(Space, "a SpatialSound is loudest within its cone")
{
    const std::string cone = "location 0 0 -1 coneInnerAngle 1 coneOuterAngle 3 coneOuterGain 0.2 ";
    const auto turnedBy = [&](double angle) {
        return gainWith(cone + "direction " + std::to_string(std::sin(angle)) + " 0 " +
                        std::to_string(std::cos(angle)));
    };
    checkAll({turnedBy(0.4), turnedBy(1), turnedBy(2)}, {1, 0.6, 0.2});
    CHECK(gainWith(cone + "direction 0 0 0") == gainOf(1));
    CHECK(steadyGain("Transform { center 0 0 -1 rotation 0 1 0 1 children " + spatial(cone) +
                     "}") == gainOf(0.6));
    CHECK(inspect(spatial("location 0 0 1 coneInnerAngle 1 coneOuterAngle 2")).at(0).reason ==
          "the listener is outside its cone");
}

TEST_CASE_FIXTURE(Space,
                  "a SpatialSound is panned at equal power, and by HRTFs if it asks for them")
{
    const std::string fromLeft = "referenceDistance 2 location -1 0 -1.7320508 ";
    const std::vector<double> equalPower{std::cos(30 * formula::degree),
                                         std::sin(30 * formula::degree)};
    for (const char* layout : {"stereo", "binaural", "binaural-lite"}) {
        CAPTURE(layout);
        settings.mix.layout = layoutNamed(layout).value();
        checkAll(steadyGains(spatial(fromLeft)), equalPower);
    }

    const std::vector<Signal> ears =
        renderChannels(spatial(fromLeft + "enableHRTF TRUE", oscillator(500)), 0.1);
    CHECK(ears[1].lagBehind(ears[0]) == Near{0.00026, 0.00005});

    settings.mix.layout = layoutNamed("5.1").value();
    checkAll(steadyGains(spatial(fromLeft)), {1, 0, 0, 0, 0, 0}, 1e-3);
}

TEST_CASE_FIXTURE(Space, "a graph's sound takes its time to arrive, and arrives to its end")
{
    const Signal heard = render(spatial("location 0 0 -1715 referenceDistance 2000",
                                        oscillator(1000, "startTime 0.1 stopTime 4")),
                                {});
    CHECK(heard.onset(0.01) == Near{5.1, 1e-4});
    CHECK(heard.offset(1e-5) == Near{9, 1e-3});
    CHECK(heard.between(5.2, 8.9).residualBeside(1000) < 1e-4);
    CHECK(heard.between(5.2, 8.9).amplitudeAt(1000) == gainOf(0.5));
}

TEST_CASE_FIXTURE(Space, "a SpatialSound has a Doppler shift only if dopplerEnabled says so")
{
    const Near shifted{1000 * 343.0 / 323, 0.1};
    for (const std::string& input : {loopingClip("tone.wav"), oscillator(1000)}) {
        settings.mix.propagation = {};
        CHECK(pitchWhileApproaching("", input) == Near{1000, 0.01});
        CHECK(pitchWhileApproaching("dopplerEnabled TRUE", input) == shifted);

        settings.mix.propagation = {.hasDelay = false, .hasDoppler = false};
        CHECK(pitchWhileApproaching("dopplerEnabled TRUE", input) == Near{1000, 0.01});
        settings.mix.propagation.hasPrescribedDoppler = true;
        CHECK(pitchWhileApproaching("dopplerEnabled TRUE", input) == shifted);
    }
}

TEST_CASE_FIXTURE(Space, "a SpatialSound has mono splits and a priority, as a Sound has")
{
    settings.mix.layout = StereoOutput();
    const std::string splits =
        R"(metadata MetadataFloat { name "channelPositions" value [2 0 0, -4 0 0] })";
    const std::vector<Signal> heard =
        renderChannels(spatial(splits, nodeOver("Gain", "", loopingClip("pair.wav"))), 0.2);
    CHECK(heard[1].between(0.1, 0.2).amplitudeAt(400) == gainOf(0.25 / 2));
    CHECK(heard[0].between(0.1, 0.2).amplitudeAt(1000) == gainOf(0.25 / 4));

    settings.world.sound.maxVoices = 1;
    const Signal first =
        render(spatial("", oscillator(300)) + spatial("priority 0.7", oscillator(500)), 0.1);
    CHECK(first.amplitudeAt(300) < 1e-4);
    CHECK(first.amplitudeAt(500) > 0.3);
}

TEST_CASE_FIXTURE(Space, "a Sound under gains and a destination is heard once, with those gains")
{
    const std::string sound = spatial("location 0 0 -2");
    const auto under = [](const std::string& input) {
        return heardDirectly(nodeOver("DEF Bus Gain", "gain 0.5", input), "gain 0.5");
    };
    CHECK(steadyGain(under(sound)) == gainOf(0.125));
    CHECK(inspect(under(sound)).size() == 1);
    CHECK(steadyGain("Transform { translation 0 0 -2 children " + sound + "}" +
                     under("USE Spatial")) == gainOf(0.0625));
    CHECK(steadyGain(nodeOver("Analyser", "", sound)) == gainOf(0.5));

    send("0.1:Bus.gain=2");
    CHECK(steadyGain(under(sound)) == gainOf(0.5));
}

TEST_CASE_FIXTURE(Space, "a processor above Sounds gets them as the listener does, in any layout")
{
    const std::string sounds = spatial("enableHRTF TRUE location -3 1 1", oscillator(500)) +
                               spatial("location 2 0 -1", loopingClip("pair.wav"));
    for (const char* layout : {"mono", "stereo", "7.1", "ambix2", "binaural"}) {
        CAPTURE(layout);
        settings.mix.layout = layoutNamed(layout).value();
        const std::vector<Signal> plain = renderChannels(sounds, 0.2);
        const std::vector<Signal> shaped =
            renderChannels(heardDirectly(nodeOver("WaveShaper", "curve [-0.5 0.5]", sounds)), 0.2);
        for (std::size_t channel = 0; channel < plain.size(); ++channel) {
            for (const double frequency : {400, 500, 1000}) {
                CHECK(shaped[channel].between(0.1, 0.2).amplitudeAt(frequency) ==
                      Near{plain[channel].between(0.1, 0.2).amplitudeAt(frequency) / 2, 1e-5});
            }
        }
    }
}

TEST_CASE_FIXTURE(Space, "a far Sound goes on while the processor above it is switched off and on")
{
    settings.world.sound.maxVoices = 1;
    send("0.5:It.enabled=FALSE");
    send("1:It.enabled=TRUE");
    for (const std::string& input : {loopingClip("tone.wav"), oscillator(1000)}) {
        const Signal heard =
            through("WaveShaper", "curve [-0.5 0.5]",
                    spatial("location 0 0 -100 referenceDistance 100", input), 1.3);
        checkAll({heard.between(0.35, 0.48).amplitudeAt(1000),
                  heard.between(0.53, 0.7).amplitudeAt(1000),
                  heard.between(1.03, 1.2).amplitudeAt(1000)},
                 {0.25, 0.5, 0.25}, 1e-3);
        CHECK(heard.peak() < 0.55);
    }
}

TEST_CASE_FIXTURE(Space, "a Sound that feeds itself needs a Delay")
{
    const std::string bang = "AudioClip { url \"click.wav\" } ";
    const Signal heard =
        render(spatial("", bang + "Delay { delayTime 0.1 gain 0.5 children USE Spatial }"), 0.15);
    CHECK(heard.at(0) == 0.5F);
    CHECK(heard.between(0.05, 0.15).peak() == gainOf(0.25));

    CHECK(render(spatial("", bang + "Gain { children USE Spatial }"), 0.15).peak() == 0);
    CHECK(warnings == Containing{"in a cycle without a Delay"});
}

TEST_CASE_FIXTURE(Space, "a sound that keeps its delay is heard once through a sharp turn")
{
    const Signal heard =
        render(spatial("rolloffFactor 0") +
                   animation("Spatial.location", 4, {{0, 0, -200}, {0, 0, -2}, {0, 0, -200}}),
               3.5);
    CHECK(heard.between(0.7, 3.5).largestDifference(constant(0.5, 3)) < 0.02);
}

TEST_CASE_FIXTURE(Space, "neither a microphone's start nor a jump beyond a graph's past clicks")
{
    const std::string hum = spatial("location 0 0 -1 rolloffFactor 0", oscillator(200));
    CHECK(render(hum + heardDirectly("ListenerPointSource { startTime 0.1013 }"), 0.2)
              .between(0.05, 0.2)
              .clickLevel() < noClick);

    settings.world.listener.reset();
    send("2.0113:Far.set_bind=TRUE");
    const Signal heard = render("Viewpoint {} DEF Far Viewpoint { position 0 0 700 }" + hum, 4);
    CHECK(heard.between(1, 4).clickLevel() < noClick);
    CHECK(heard.between(3.5, 4).amplitudeAt(200) == gainOf(0.5));
}

TEST_CASE_FIXTURE(Space, "a virtual microphone hears what a listener in its place would")
{
    settings.mix.layout = StereoOutput();
    const std::string far = "Sound { location 1000 0 -5 children [" + loopingClip("pair.wav") +
                            "] }" + "Sound { location 1003 0 2 children " +
                            oscillator(700, "stopTime 0.15") + "}";
    const std::vector<Signal> picked = renderChannels(
        far + "Transform { translation 1000 0 0 children DEF Mic ListenerPointSource {" +
            "position 0 0 -1 orientation 0 1 0 1 } }" + heardDirectly("USE Mic"),
        0.2);

    settings.world.listener =
        Eigen::Translation3d(1000, 0, -1) * Eigen::AngleAxisd(1, Vector3::UnitY());
    const std::vector<Signal> there = renderChannels(far, 0.2);
    for (std::size_t side = 0; side < 2; ++side) {
        CHECK(there[side].peak() > 0.05);
        CHECK(picked[side].largestDifference(there[side]) < 1e-5);
    }
}

TEST_CASE_FIXTURE(Space, "several microphones work at once, each with its own delay")
{
    settings.mix.layout = StereoOutput();
    const std::string bang =
        "Sound { location 0 1000 0 minFront 500 minBack 500 maxFront 500 maxBack 500 "
        "source AudioClip { url \"click.wav\" } }";
    const std::vector<Signal> heard =
        renderChannels(bang + heardDirectly(nodeOver("ChannelMerger", "", R"(
            ListenerPointSource { position 0 1000 34.3 } ListenerPointSource { position 0 1000 343 })")),
                       {});
    CHECK(heard[0].timeOfPeak() == Near{0.1, 1e-5});
    CHECK(heard[1].timeOfPeak() == Near{1, 1e-5});
    CHECK(heard[1].peak() == gainOf(0.5 * 0.75));
    CHECK(heard[1].duration() < 0.5 + 500 / formula::speedOfSound + 0.05);

    const std::vector<Signal> ears =
        renderChannels(bang + heardDirectly("ListenerPointSource { position 3 1000 34.3 "
                                            "orientation 0 1 0 0.8 interauralDistance 0.343 }"),
                       0.2);
    const double towardsRight = std::sin(0.8 - std::atan2(3, 34.3));
    CHECK(ears[0].lagBehind(ears[1]) == Near{0.001 * towardsRight, 2e-5});
}

TEST_CASE_FIXTURE(Space, "a microphone feeds a loudspeaker elsewhere, and does not hear that")
{
    const Signal heard = render(
        "Sound { location 100 0 0 children " + oscillator(700) + "}" +
            spatial("location 0 0 -1 rolloffFactor 0", "ListenerPointSource { position 100 0 0 }"),
        1);
    CHECK(heard.between(0.8, 1).amplitudeAt(700) == gainOf(0.5));
}

} // namespace scenesound::core::test
