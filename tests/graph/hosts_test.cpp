#include "tests/support/graph_studio.h"
#include "tests/support/hosts.h"
#include "tests/support/process.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

TEST_CASE_FIXTURE(GraphStudio, "an Analyser passes its sound, and gives the host its spectrum")
{
    // 1500 Hz is bin 32 of 1024. The window's mean is 0.42, and a sine's half lies in each bin.
    const auto file = scratch.writeScene(heardDirectly(nodeOver(
        "DEF It Analyser", "fftSize 1024 gain 0.1 smoothingTimeConstant 0.5", oscillator(1500))));
    scenesound::Engine engine(file, offlineSettings());
    CHECK(renderFor(engine, 0.1).largestDifference(sine(1500, 0.1)) < 1e-5);
    REQUIRE(engine.analysers() == std::vector{engine.scene().find("It")});

    const double level = 0.1 * 0.5 * 0.42 / 2;
    std::vector<float> spectrum = engine.spectrum(engine.analysers().front());
    REQUIRE(spectrum.size() == 512);
    CHECK(spectrum[32] == Near{decibels(level / 2), 0.01});
    CHECK(spectrum[33] == Near{decibels(level / 2 * 0.25 / 0.42), 0.01});
    CHECK(spectrum[40] < -120);
    CHECK(engine.spectrum(engine.analysers().front()) == spectrum);

    renderFor(engine, 0.01);
    CHECK(engine.spectrum(engine.analysers().front())[32] == Near{decibels(level * 0.75), 0.01});
    CHECK(publicErrorOf([&] { spectrum = engine.spectrum(engine.scene().find("Osc")); }) ==
          Containing{"only an Analyser"});
}

TEST_CASE_FIXTURE(GraphStudio, "nodes send their channelCount, their reduction and their length")
{
    const auto file = scratch.writeScene(
        heardDirectly(nodeOver("DEF It DynamicsCompressor", "threshold -20 knee 0 ratio 2",
                               bufferSource({constant(1, 0.01), constant(0, 0.01)}, "loop TRUE"))));
    scenesound::Engine engine(file, offlineSettings());
    renderFor(engine, 0.2);
    CHECK(engine.scene().find("It").get("reduction").number() == Near{-10});
    CHECK(engine.scene().find("It").get("channelCount").number() == 2);
    CHECK(engine.scene().find("It").get("isActive").isTrue());
    CHECK(engine.scene().find("Buffer").get("length").number() == 480);
}

TEST_CASE_FIXTURE(GraphStudio, "a host's streams go in and come out, sample for sample")
{
    const Signal given = noise(1, 48000, 1);
    std::size_t position = 0;
    std::vector<Signal> taken(2);

    Settings connected = offlineSettings();
    connected.inputStreams = {{"in", 48000, 1, [&](std::span<float> samples) {
                                   std::copy_n(&given.samples.at(position), samples.size(),
                                               samples.begin());
                                   position += samples.size();
                               }}};
    connected.outputStreams = {
        {"out", 2, [&](std::span<const float> samples) { appendBlock(taken, samples); }}};
    scenesound::Engine engine(
        scratch.writeScene(nodeOver("StreamAudioDestination", "streamIdentifier \"out\"",
                                    "StreamAudioSource { streamIdentifier \"in\" }")),
        connected);

    CHECK(renderFor(engine, 0.5).peak() == 0);
    CHECK(taken[1].duration() == 0.5);
    CHECK(taken[1].largestDifference(given) == 0);

    connected.inputStreams.push_back(connected.inputStreams.front());
    CHECK(publicErrorOf([&] { scenesound::Engine(scratch / "scene.wrl", connected); }) ==
          Containing{"an identifier of its own"});
}

TEST_CASE_FIXTURE(GraphStudio, "the command connects streams to files")
{
    const auto file = scratch.writeScene(nodeOver(
        "StreamAudioDestination", "streamIdentifier \"wet\"",
        nodeOver("Delay", "delayTime 0.75", "StreamAudioSource { streamIdentifier \"dry\" }")));
    const ProcessResult result =
        runScenesound({"render", file, "-o", scratch / "main.wav", "--stream-in",
                       "dry=" + (scratch / "click.wav").string(), "--stream-out",
                       "wet=" + (scratch / "wet.wav").string()});
    REQUIRE(result.status == 0);

    const Signal wet = decodeWave(readFile(scratch / "wet.wav")).at(1);
    CHECK(wet.at(0.75) == 0.5F);
    CHECK(wet.duration() == decodeWave(readFile(scratch / "main.wav")).at(0).duration());
    CHECK(runScenesound({"inspect", file, "--stream-in", "dry"}).status == 2);
    CHECK(runScenesound({"inspect", file, "--stream-in", "dry=nowhere.wav"}).errors ==
          Containing{"cannot read the stream 'dry' from 'nowhere.wav'"});
}

TEST_CASE_FIXTURE(GraphStudio, "a microphone is heard with --allow-microphone, offline and live")
{
    // ALSA's file plug-in stands in for a sound card, and gives a steady quarter of full scale.
    std::string samples;
    for (int frame = 0; frame < 4'000'000; ++frame) {
        samples.append({'\x00', '\x20'});
    }
    const auto alsa = scratch.write(
        "alsa.conf",
        R"(pcm.default { type file file "/dev/null" slave.pcm { type null } infile ")" +
            scratch.write("voice.raw", samples).string() + "\" }");
    const auto openAl = scratch.write("alsoft.conf", "[alsa]\nmmap=false\n");
    const std::string prefix =
        "ALSOFT_DRIVERS=alsa ALSA_CONFIG_PATH=" + alsa.string() + " ALSOFT_CONF=" + openAl.string();

    const auto file = scratch.writeScene(
        heardDirectly("DEF Mic MicrophoneSource { gain 2 }") +
        nodeOver("StreamAudioDestination", "streamIdentifier \"tap\"", "USE Mic") +
        heardDirectly("MicrophoneSource { mediaDeviceID \"tee:default,stolen.raw\" }"));
    const std::string tap = "tap=" + (scratch / "tap.wav").string();
    for (std::vector<std::string> arguments :
         {std::vector<std::string>{"render", "-o", scratch / "main.wav"},
          {"play", "--device", "none"}}) {
        CAPTURE(arguments.front());
        arguments.insert(arguments.end(),
                         {file, "--duration", "0.6", "--allow-microphone", "--stream-out", tap});
        CHECK(runScenesound(arguments, prefix).errors ==
              Containing{"there is no microphone named"});
        CHECK(decodeWave(readFile(scratch / "tap.wav")).at(0).peak() == Near{0.5, 0.07});
    }
}

TEST_CASE_FIXTURE(GraphStudio,
                  "inspect --graph draws each node once, and keeps the scene's text as text")
{
    const auto file = scratch.writeScene(
        heardDirectly(nodeOver("DEF Filter BiquadFilter", "", oscillator(440))) +
        nodeOver("SpatialSound", "", "USE Filter") + loopingSound(R"(a\"]; evil.wav)"));
    const std::string drawing = runScenesound({"inspect", file, "--graph"}).output;

    CHECK(drawing.starts_with("digraph flow {\n"));
    CHECK(drawing == Containing{R"("BiquadFilter 'Filter'\n350 Hz low-pass, Q 1")"});
    CHECK(drawing.find("OscillatorSource") == drawing.rfind("OscillatorSource"));
    CHECK(drawing == Containing{R"(a\"]; evil.wav")"});
    CHECK(std::ranges::count(drawing, '>') == 10);
}

TEST_CASE_FIXTURE(GraphStudio, "the OpenAL back end plays the same graph")
{
    settings.mix.layout = StereoOutput();
    const std::string scene =
        heardDirectly(nodeOver("BiquadFilter", "frequency 700", loopingClip("pair.wav"))) +
        nodeOver("SpatialSound", "location 0 0 6", oscillator(2500, "startTime 0.1"));
    const Signal native = render(scene, 0.4).between(0.2, 0.4);
    settings.backEnd = backEndNamed("openal");
    const Signal openAl = render(scene, 0.4).between(0.2, 0.4);

    CHECK(native.amplitudeAt(2500) == gainOf(0.5 / 4 * std::sqrt(0.5)));
    CHECK(openAl.amplitudeAt(2500) == gainOf(native.amplitudeAt(2500), 0.5));
    CHECK(openAl.amplitudeAt(400) == gainOf(native.amplitudeAt(400)));
}

TEST_CASE_FIXTURE(GraphStudio, "while the scene thread stalls, a graph plays on")
{
    send("0.3:It.gain=0.5");
    Diagnostics diagnostics;
    Engine engine(scratch.writeScene(heardDirectly(nodeOver("DEF It Gain", "", oscillator(200)))),
                  settings, diagnostics);

    std::vector<Signal> heard(1);
    std::vector<float> block(engine.mixer().samplesPerBlock());
    for (std::int64_t index = 0; index < 150; ++index) {
        if (index < 20 || index >= 114) { // It stalls from 0.1 to 0.6 s.
            engine.planAhead(index + 1);
        }
        engine.mixer().render(block);
        appendBlock(heard, block);
    }
    CHECK(heard[0].largestDifference(sine(200, 0.6)) < 1e-5);
    CHECK(heard[0].between(0.1, 0.8).clickLevel() < noClick);
    CHECK(heard[0].between(0.7, 0.8).amplitudeAt(200) == gainOf(0.25));
}

} // namespace scenesound::core::test
