#include "tests/support/graph_studio.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

constexpr double fullTurn = 2 * std::numbers::pi;

std::string waveOf(const std::string& type)
{
    return "periodicWave DEF Wave PeriodicWave { type \"" + type + "\" }";
}

/// At the places that harmonics would fold back to, but for those next to a true one.
double strongestAlias(const Signal& heard, double frequency)
{
    double strongest = 0;
    for (int harmonic = 1; harmonic * frequency < 4 * heard.rate; ++harmonic) {
        const double folded = std::abs(std::remainder(harmonic * frequency, heard.rate));
        if (harmonic * frequency > heard.rate / 2 &&
            std::abs(std::remainder(folded, frequency)) > 25) {
            strongest = std::max(strongest, heard.amplitudeAt(folded));
        }
    }
    return strongest;
}

const Signal ownPosition = sampled([](double time) { return time; }, 0.4);

} // namespace

TEST_CASE_FIXTURE(GraphStudio, "an oscillator is a sine from its exact start to its stop")
{
    for (const std::size_t frames : {37U, 256U, 1000U}) {
        CAPTURE(frames);
        settings.mix.format.frames = frames;
        const Signal heard = render(
            heardDirectly(oscillator(220, "detune 1200 startTime 0.10001 stopTime 0.3")), {});

        const Signal expected = sampled(
            [](double time) {
                return time < 0.10001 ? 0 : 0.5 * std::sin(fullTurn * 440 * (time - 0.10001));
            },
            0.295);
        CHECK(heard.largestDifference(expected) < 1e-5);
        CHECK(heard.offset(1e-6) == Near{0.3, 1e-4});
        CHECK(heard.between(0.2, heard.duration()).clickLevel() < noClick);
        CHECK(heard.duration() < 0.45);
    }
}

TEST_CASE_FIXTURE(GraphStudio, "each wave has Web Audio's harmonics, and aliases under -80 dB")
{
    // A jump overshoots by Gibbs's constant, and each wave is scaled to a peak of 1.
    constexpr double gibbs = 1.17898;
    constexpr double pi = std::numbers::pi;
    const std::map<std::string, std::function<double(int)>> series{
        {"SINE", [](int n) { return n == 1 ? 1.0 : 0.0; }},
        {"SQUARE", [](int n) { return n % 2 * 4 / (n * pi) / gibbs; }},
        {"SAWTOOTH", [](int n) { return 2 / (n * pi) / gibbs; }},
        {"TRIANGLE", [](int n) { return n % 2 * 8 / (n * pi * n * pi); }},
    };

    for (const auto& entry : series) {
        for (const double frequency : {331.0, 1871.0, 7013.0}) {
            INFO(entry.first, " at ", frequency);
            const Signal heard =
                render(heardDirectly(oscillator(frequency, waveOf(entry.first))), 0.25);
            for (int harmonic = 1; harmonic * frequency < 20000; harmonic += 1 + harmonic / 8) {
                const double expected = 0.5 * entry.second(harmonic);
                CHECK(heard.amplitudeAt(harmonic * frequency) ==
                      Near{expected, gainOf(expected).tolerance + 1e-5});
            }
            CHECK(decibels(strongestAlias(heard, frequency) / 0.5) < -90);
        }
    }
    CHECK(render(heardDirectly(oscillator(24001)), 0.1).peak() == 0);
}

TEST_CASE_FIXTURE(GraphStudio, "a custom wave is its sum of cosines and sines, scaled to 1")
{
    const auto wave = [](double phase) {
        return 3 * std::sin(fullTurn * phase) - std::cos(2 * fullTurn * phase) +
               2 * std::sin(3 * fullTurn * phase);
    };
    const double peak = sampled(wave, 1).peak();
    const Signal heard = render(heardDirectly(oscillator(100, R"(periodicWave PeriodicWave {
        type "CUSTOM" optionsReal [9 0 -1 0] optionsImag [9 3 0 2] })")),
                                0.1);
    CHECK(heard.largestDifference(
              sampled([&](double time) { return 0.5 * wave(100 * time) / peak; }, 0.1)) < 1e-4);
}

TEST_CASE_FIXTURE(GraphStudio, "a routed frequency glides, and a new wave comes without a click")
{
    const Signal glide =
        render(heardDirectly(oscillator(200)) + routedSweep("Osc.frequency", 1, 200, 600), 0.9);

    // The first step's value holds from the start, which puts the phase a little ahead.
    const auto expected = [](double time) {
        constexpr double firstStep = 256.0 / 48000;
        return 0.5 * std::sin(fullTurn * ((200 + 200 * time) * time + 200 * firstStep * firstStep));
    };
    CHECK(glide.between(0.01, 0.9).largestDifference(sampled(expected, 0.9).between(0.01, 0.9)) <
          1e-3);

    send("0.1:Wave.optionsReal=[0 1 1]");
    const Signal changed = render(heardDirectly(oscillator(200, R"(periodicWave DEF Wave
        PeriodicWave { type "CUSTOM" optionsReal [0 1] })")),
                                  0.3);
    CHECK(changed.between(0.15, 0.3).amplitudeAt(400) == gainOf(0.25));
    CHECK(changed.between(0.05, 0.3).clickLevel() < noClick);

    const Signal fromNothing = render(
        heardDirectly(oscillator(200, "periodicWave DEF Wave PeriodicWave { type \"CUSTOM\" }")),
        0.3);
    CHECK(fromNothing.peak() == gainOf(0.5));
    CHECK(fromNothing.clickLevel() < noClick);
}

TEST_CASE_FIXTURE(GraphStudio, "a note has the frequency that was sent with its start")
{
    send("0.1:Osc.frequency=1000");
    send("0.1:Osc.startTime=now");
    const Signal heard = render(heardDirectly(oscillator(200, "startTime 1000")), 0.2);
    CHECK(heard.between(0.1, 0.2).largestDifference(sine(1000, 0.1)) < 1e-5);
}

TEST_CASE_FIXTURE(GraphStudio, "a buffer plays its channels at its rate, forwards or backwards")
{
    settings.mix.layout = StereoOutput();
    const std::vector<Signal> pair{noise(0.05, 48000, 1), noise(0.05, 48000, 2)};
    std::vector<Signal> heard = renderChannels(heardDirectly(bufferSource(pair)), {});
    CHECK(heard[0].largestDifference(pair[0]) == 0);
    CHECK(heard[1].largestDifference(pair[1]) == 0);
    CHECK(heard[0].offset(0) == Near{0.05, 1e-4});

    heard = renderChannels(heardDirectly(bufferSource(pair, "playbackRate -1")), {});
    heard[1].samples.resize(pair[1].samples.size());
    std::ranges::reverse(heard[1].samples);
    CHECK(heard[1].largestDifference(pair[1]) == 0);

    const Signal faster =
        render(heardDirectly(
                   bufferSource({sine(500, 0.1, 8000)}, "loop TRUE playbackRate 1.5 detune 700")),
               0.3);
    const double pitch = 500 * 1.5 * std::exp2(7.0 / 12);
    CHECK(faster.between(0.05, 0.3).frequencyNear(pitch, 50) == Near{pitch, 0.01});
}

TEST_CASE_FIXTURE(GraphStudio, "a buffer repeats its loop, and plays on to its end when let go")
{
    send("0.55:Buffer.loop=FALSE");
    const std::string source = bufferSource({ownPosition}, "loop TRUE loopStart 0.1 loopEnd 0.2");
    for (const std::string& scene : {heardDirectly(source), nodeOver("Sound", ambient, source)}) {
        const Signal heard = render(scene, {});
        checkAll({heard.at(0.05), heard.at(0.15), heard.at(0.21), heard.at(0.49), heard.at(0.59),
                  heard.at(0.75)},
                 {0.05, 0.15, 0.11, 0.19, 0.19, 0.35}, 1e-4);
        CHECK(heard.offset(0.01) == Near{0.8, 0.001});
    }
}

TEST_CASE_FIXTURE(GraphStudio, "a short loop is in tune, though its length is no whole frames")
{
    const Signal heard = render(
        heardDirectly(bufferSource({sine(400, 0.01, 40200)}, "loop TRUE loopEnd 0.0025")), 0.5);
    CHECK(heard.frequencyNear(400, 10) == Near{400, 0.01});
}

TEST_CASE_FIXTURE(GraphStudio, "a buffer's rate changes as it plays, and can turn it round")
{
    send("0.1:Buffer.playbackRate=2");
    send("0.2:Buffer.playbackRate=-1");
    const Signal heard = render(heardDirectly(bufferSource({ownPosition})), {});
    checkAll({heard.at(0.09), heard.at(0.15), heard.at(0.3), heard.at(0.45)},
             {0.09, 0.2, 0.2, 0.05}, 1e-3);
    CHECK(heard.duration() < 0.6);
}

TEST_CASE_FIXTURE(GraphStudio, "a clip within a graph starts, pauses and stops as it does alone")
{
    send("0.1:Clip.startTime=now");
    send("0.3:Clip.pauseTime=now");
    send("0.4:Clip.resumeTime=now");
    send("0.6:Clip.stopTime=now");
    const std::string clip = "DEF Clip AudioClip { url \"ramp.wav\" pitch 1.25 startTime 99 }";
    const Signal alone = render(nodeOver("Sound", ambient, clip), 0.7);
    const Signal wired = render(nodeOver("Sound", ambient, nodeOver("Gain", "", clip)), 0.7);
    CHECK(alone.at(0.5) == Near{0.3 * 1.25 / 4, 1e-4});
    CHECK(wired.largestDifference(alone) < 1e-5);
}

TEST_CASE_FIXTURE(GraphStudio, "a microphone and a stream are silent unless the user allows them")
{
    const std::string scene =
        heardDirectly("MicrophoneSource {} StreamAudioSource { streamIdentifier \"tone.wav\" }") +
        nodeOver("StreamAudioDestination", "streamIdentifier \"stolen.wav\"", oscillator(440));
    CHECK(render(scene, 0.1).peak() == 0);
    CHECK(warnings == Containing{"may not use a microphone (--allow-microphone)"});
    CHECK(warnings == Containing{"'tone.wav' is not connected (--stream-in)"});
    CHECK(warnings == Containing{"'stolen.wav' is not connected (--stream-out)"});
    CHECK(!exists(scratch / "stolen.wav"));
}

TEST_CASE_FIXTURE(GraphStudio, "a stream goes by while its source is stopped or paused")
{
    settings.world.media.inputs.files["radio"] = scratch / "ramp.wav";
    const Signal heard = render(heardDirectly(R"(StreamAudioSource { streamIdentifier ["tv" "radio"]
        startTime 0.2 pauseTime 0.4 resumeTime 0 })"),
                                0.5);
    checkAll({heard.at(0.1), heard.at(0.3), heard.at(0.45)}, {0, 0.3 / 4, 0});

    send("0.4:Radio.pauseTime=now");
    send("0.8:Radio.resumeTime=now");
    const Signal whole =
        render(heardDirectly("DEF Radio StreamAudioSource { streamIdentifier \"radio\" }"), {});
    CHECK(whole.at(1) == Near{0.25, 1e-5});
    CHECK(whole.duration() == Near{2, 0.05});
}

} // namespace scenesound::core::test
