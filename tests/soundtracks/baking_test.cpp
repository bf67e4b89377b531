#include "renderer/baking/baker.h"
#include "tests/support/formulas.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/soundtracks.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

namespace {

class Bakery : public HeadStudio {
public:
    Bakery()
    {
        settings.mix.layout = BinauralOutput();
        settings.mix.propagation.hasAirAbsorption = true;
        for (const unsigned seed : {1U, 2U, 3U}) {
            scratch.writeWave("noise" + std::to_string(seed) + ".wav", {noise(0.3, 44100, seed)});
        }
    }

    /// Writes baked.sss.
    SssFile bake(const std::string& body, const OrientationGrid& grid, double duration)
    {
        settings.duration = duration;
        Diagnostics diagnostics;
        Baker baker(scratch.writeScene(body), settings, {grid}, scratch / "baked.sss", diagnostics);
        while (baker.advance()) {
        }
        baker.finish();
        warnings = textOf(diagnostics);
        return SssFile::decode(readFile(scratch / "baked.sss"));
    }

    /// By a listener who is held at that pose, and knows of no head or soundtrack.
    std::vector<Signal> renderDirectly(const std::string& body, double azimuth, double elevation,
                                       double duration)
    {
        const EngineSettings former = settings;
        settings.world.listener = Eigen::Translation3d(0, 0, 10) *
                                  Eigen::AngleAxisd(azimuth * formula::degree, Vector3::UnitY()) *
                                  Eigen::AngleAxisd(elevation * formula::degree, Vector3::UnitX());
        std::vector<Signal> ears = renderChannels(body, duration);
        settings = former;
        return ears;
    }

    ProcessResult runBake(const std::string& body, const std::string& output,
                          std::vector<std::string> options, const std::string& prefix = "")
    {
        options.insert(options.begin(), {"bake", scratch.writeScene(body), "-o", scratch / output});
        return runScenesound(options, prefix);
    }

    [[nodiscard]] std::ptrdiff_t fileCount() const
    {
        return std::distance(std::filesystem::directory_iterator(scratch.path()), {});
    }
};

/// In decibels, over both ears and the third octaves from 100 Hz to this.
double worstBandError(const std::vector<Signal>& ears, const std::vector<Signal>& expected,
                      double top = 16000)
{
    double worst = 0;
    for (std::size_t ear = 0; ear < 2; ++ear) {
        for (int band = -10; 1000 * std::exp2(band / 3.0) < 1.01 * top; ++band) {
            const double centre = 1000 * std::exp2(band / 3.0);
            worst = std::max(worst, std::abs(decibels(ears[ear].bandGain(centre) /
                                                      expected[ear].bandGain(centre))));
        }
    }
    return worst;
}

} // namespace

TEST_CASE_FIXTURE(Bakery,
                  "each baked mix matches a direct binaural render of its pose within 1 dB a "
                  "third octave")
{
    // One voice flies past at 30 m/s, one stands, and one is left to the bed. There are a sound
    // field, a stereo clip that is fanned out, and a Sound without a direction too.
    scratch.writeWave("wide.wav", {noise(0.3, 44100, 4), noise(0.3, 44100, 5)});
    writeField(formula::direction(-60, 10), 2, noise(0.3, 44100, 6));
    const std::string scene =
        loopingSound("noise1.wav", farReaching + "intensity 0.2") +
        animation("Sound.location", 1, {{-6, 1, 7}, {24, 1, 7}}) +
        loopingSound("noise2.wav", "intensity 0.2 " + soundingFrom(formula::direction(120, -30))) +
        loopingSound("noise3.wav", "intensity 0.05 " + soundingFrom(formula::direction(20, 50))) +
        loopingSound("wide.wav", "intensity 0.2 location 3 0 10 maxFront 30 maxBack 30") +
        loopingSound("tone.wav", ambient + "intensity 0.02") +
        loopingSound("field.wav", farReaching + R"(intensity 0.1 location 0 0 9 metadata
                                     MetadataString { name "ambisonics" value "ambix" })");
    std::get<BinauralOutput>(settings.mix.layout).filteredVoices = 4;

    const SssFile baked = bake(scene, {45, -45, 90}, 0.4);
    REQUIRE(baked.mixes.size() == 32);
    for (const std::size_t index : {3U, 8U, 21U, 26U}) {
        const SssFile::Mix& mix = baked.mixes[index];
        CAPTURE(mix.azimuth);
        CAPTURE(mix.elevation);
        const std::vector<Signal> direct = renderDirectly(scene, mix.azimuth, mix.elevation, 0.4);
        REQUIRE(mix.ears[0].samples.size() == direct[0].samples.size());
        CHECK(worstBandError(mix.ears, direct) < 1);
        CHECK(mix.ears[0].lagBehind(direct[0]) == Near{0, 2e-6});
        CHECK(mix.ears[1].lagBehind(direct[1]) == Near{0, 2e-6});
    }
}

TEST_CASE_FIXTURE(Bakery,
                  "a bake is the same for any number of threads, and a still source is baked "
                  "to the last bits in any blocks")
{
    const std::string scene = loopingSound("tone.wav", soundingFrom(formula::direction(70)));
    const Signal direct = renderDirectly(scene, 90, 0, 0.45).front().between(0.02, 0.45);

    settings.mix.format.frames = 100;
    const SssFile baked = bake(scene, {90, 0, 0}, 0.45);
    CHECK(baked.mixes[2].azimuth == 90);
    CHECK(baked.mixes[2].ears[0].between(0.02, 0.45).largestDifference(direct) < 1e-4);

    settings.mix.threads = 3;
    CHECK(bake(scene, {90, 0, 0}, 0.45).encode() == baked.encode());
}

TEST_CASE_FIXTURE(Bakery, "each orientation is limited by itself")
{
    scratch.writeWave("loud.wav", {sine(2500, 0.1, 44100, 0.9)});
    const std::string scene = loopingSound("loud.wav", soundingFrom(formula::direction(60)));
    const SssFile::Mix mix = bake(scene, {90, 0, 0}, 0.2).mixes[0];
    const Signal steady = mix.ears[0].between(0.1, 0.2);
    CHECK(steady.peak() == Near{1, 0.01});
    CHECK(decibels(steady.residualBeside(2500)) < -60);
    CHECK(worstBandError(mix.ears, renderDirectly(scene, 0, 0, 0.2), 2500) < 1);
}

TEST_CASE_FIXTURE(Bakery, "turning at 400 degrees a second does not click, in either form or live")
{
    scratch.writeWave("low.wav", {sine(500, 0.1, 44100)});
    const std::string scene = loopingSound("low.wav", soundingFrom({0, 0, -1}));
    bake(scene, {10, 0, 0}, 1);
    writeField({0, 0, -1}, 5, sine(500, 1, 44100));
    moveHead("0,0\n1,400");

    // The peak of all above 5 kHz, over that of the tone.
    const auto clickOf = [](const Signal& heard) {
        return decibels(heard.between(0.05, 0.95).clickLevel() / heard.between(0.05, 0.95).peak());
    };
    CHECK(clickOf(render(scene, 1)) < -70);
    load({"field.wav"});
    CHECK(clickOf(renderAlone().front()) < -70);

    settings.mix.layout = StereoOutput();
    Playlist& playlist = load({"baked.sss"});
    CHECK(clickOf(renderAlone().front()) < -70);
    playlist.crossfade = 0;
    CHECK(clickOf(renderAlone().front()) > -40);
}

TEST_CASE_FIXTURE(Bakery,
                  "the compact form is a tenth of the size or less, and near a direct render")
{
    const std::string scene = loopingSound("noise1.wav", soundingFrom(formula::direction(40, 10)));
    REQUIRE(runBake(scene, "field.wav", {"--duration", "0.3"}).status == 0);
    CHECK(static_cast<double>(file_size(scratch / "field.wav")) < 0.1 * 0.3 * 44100 * 4 * 385);

    const std::vector<Signal> channels = decodeWave(readFile(scratch / "field.wav"));
    REQUIRE(channels.size() == 36);
    for (unsigned index = 0; index < 36; ++index) {
        CHECK(
            channels[index].at(0.2) ==
            Near{channels[0].at(0.2) * formula::harmonic(index, formula::direction(40, 10)), 1e-5});
    }

    const std::vector<Signal> direct = renderDirectly(scene, 25, -15, 0.3);
    load({"field.wav"});
    moveHead("0,25,-15");
    const std::vector<Signal> played = renderAlone();
    CHECK(worstBandError(played, direct, 2000) < 1.5);
    CHECK(worstBandError(played, direct) < 5);
    CHECK(played[0].lagBehind(direct[0]) == Near{0, 20e-6});
}

TEST_CASE_FIXTURE(
    Bakery,
    "in the compact form, a mono sound without a direction keeps about its level, whatever the yaw")
{
    const std::string scene = loopingSound("noise1.wav", ambient + "intensity 0.3");
    REQUIRE(runBake(scene, "field.wav", {"--duration", "0.3"}).status == 0);
    const double direct = renderChannels(scene, 0.3)[0].rms();

    load({"field.wav"});
    moveHead("0,0\n0.3,180");
    for (const Signal& ear : renderAlone()) {
        CHECK(ear.between(0.02, 0.15).rms() == gainOf(ear.between(0.15, 0.28).rms(), 0.5));
        CHECK(decibels(ear.rms() / direct) == Near{0, 3});
    }
}

TEST_CASE_FIXTURE(Bakery, "a bake with --loop-from loops without a gap or a click, in either form")
{
    // The sound takes 0.1 s to arrive, and the loop holds no whole number of its cycles.
    const std::string scene =
        loopingSound("tone.wav", farReaching + "location 0 0 -24.3 intensity 0.3");
    for (const std::string name : {"loop.sss", "loop.wav"}) {
        std::vector<std::string> options{"--loop-from", "0.2", "--duration", "0.30022"};
        options.insert(options.end(), {name == "loop.sss" ? "--spacing" : "--order",
                                       name == "loop.sss" ? "90" : "1"});
        REQUIRE(runBake(scene, name, options).status == 0);

        settings.mix.layout = StereoOutput();
        load({name}).loops = true;
        CHECK(settings.mix.playlist->duration() == Near{0.30022, 2e-5});
        const Signal heard = renderAlone(0.7).front();
        const double level = heard.between(0.1, 0.2).rms();
        CHECK(level > 0.01);
        for (int index = 0; index < 69; ++index) {
            CHECK(heard.between(0.01 * index, 0.01 * index + 0.01).rms() > 0.7 * level);
        }
        CHECK(decibels(heard.between(0.01, 0.69).clickLevel() / level) < -60);
    }
}

TEST_CASE_FIXTURE(Bakery,
                  "a Sound that a processor takes in gets a warning, as it will turn with the head")
{
    bake("AudioDestination { children DEF Dull BiquadFilter { children " +
             loopingSound("tone.wav") + "} }",
         {90, 0, 0}, 0.05);
    CHECK(warnings == Containing{"'Dull' takes in are baked for an unturned head"});
}

TEST_CASE_FIXTURE(Bakery, "bake states the size, and ends where render would")
{
    const std::string scene = waitingSound("click.wav", farReaching);
    const ProcessResult result = runBake(scene, "baked.SSS", {"--time-origin", "load"});
    REQUIRE(result.status == 0);
    CHECK(result.errors == Containing{"for 388 orientations: 3"});
    CHECK(result.errors == Containing{"MiB, at 65.3 MiB a second"});

    settings.world.loadTime = 0;
    CHECK(file_size(scratch / "baked.SSS") ==
          12 + 388 * (8 + 4 * render(scene, {}).samples.size()));
}

TEST_CASE_FIXTURE(Bakery,
                  "a bake without room does not start, and one that is interrupted or killed "
                  "leaves no half file")
{
    const std::string scene = loopingSound("tone.wav");
    scratch.writeScene(scene);
    scratch.write("out.sss", "earlier");
    const std::ptrdiff_t files = fileCount();

    const ProcessResult tooLarge = runBake(scene, "out.sss", {"--duration", "1e7"});
    CHECK(tooLarge.status == 1);
    CHECK(tooLarge.errors == Containing{"would take 622.5 TiB, and the free space on its disk is"});

    for (const std::string signal : {"INT", "KILL"}) {
        const ProcessResult ended = runBake(
            scene, "out.sss",
            {"--duration", "1000", "--spacing", "90", "--elevations", "0,0", "--block", "4"},
            "(until grep -qs baking $0/errors; do sleep 0.01; done; kill -" + signal +
                " $$) & exec");
        CHECK(ended.status == (signal == "INT" ? 1 : 137));
    }
    CHECK(readFile(scratch / "out.sss") == "earlier");
    CHECK(fileCount() == files);
}

TEST_CASE_FIXTURE(Bakery,
                  "wrong usage of bake and of soundtracks has status 2, and says what would do")
{
    const std::string scene = scratch.writeScene("");
    const std::string sss = scratch / "out.sss";
    const std::string mixes = scratch.write("mixes.sss", SssFile::steady(0.1, 0.01).encode());
    const std::string wave = scratch / "out.wav";
    const std::string field = scratch / "field.wav";
    writeField({0, 0, -1}, 1, constant(0.1, 0.01));
    const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
        {{"bake", scene, "-o", scratch / "out.mp3"},
         "a soundtrack is a .sss, .wav, .flac or .opus"},
        {{"bake", scene, "-o", scratch / "out.flac", "--order", "2"}, "only the first order"},
        {{"bake", scene, "-o", wave, "--order", "6"}, "not a number from 1 to 5"},
        {{"bake", scene, "-o", wave, "--spacing", "5"}, "are for .sss"},
        {{"bake", scene, "-o", sss, "--order", "3"}, "--order is for the ambisonic form"},
        {{"bake", scene, "-o", sss, "--rate", "48000"}, "is at 44100 Hz"},
        {{"bake", scene, "-o", sss, "--elevations", "10,0"}, "the lowest and the highest"},
        {{"bake", scene, "-o", sss, "--layout", "5.1"}, "bake takes no --layout"},
        {{"bake", scene, "-o", sss, "--duration", "0"}, "more than 0"},
        {{"bake", scene, "-o", sss, "--loop-from", "1"}, "needs a --duration"},
        {{"bake", scene, "-o", wave, "--hrtf-voices", "3"}, "are for .sss"},
        {{"play", mixes}, "a soundtrack is given as --soundtrack"},
        {{"render", scene, "-o", sss}, "written by 'scenesound bake'"},
        {{"render", "--soundtrack", field, "-o", field}, "would overwrite the soundtrack"},
        {{"render", "--soundtrack", mixes, "--soundtrack", mixes, "-o", wave, "--switch",
          "1:mixes"},
         "several soundtracks are named"},
        {{"render", "-o", wave}, "SCENE is required"},
        {{"render", scene, "-o", wave, "--tracker", "osc://:4001"}, "a live tracker is for play"},
        {{"render", "--soundtrack", mixes, "-o", wave, "--switch", "1:2"}, "no soundtrack '2'"},
        {{"render", "--soundtrack", mixes, "-o", wave, "--switch", "1"}, "as in 30:2"}};
    for (const auto& [arguments, text] : cases) {
        const ProcessResult result = runScenesound(arguments);
        CHECK(result.status == 2);
        CHECK(result.errors == Containing{text});
    }
}

TEST_CASE_FIXTURE(Studio, "a list of mono files and their paths stands for a scene")
{
    scratch.writeWave("a #1 100%.wav", {constant(0.5, 0.25)});
    scratch.write("away.csv", "time,z,x\n1,-2,0\n3,-10,0");
    const auto list = scratch.write("list.csv", "sound;path;x;gain;start;loop\n"
                                                "\"a #1 100%.wav\";away.csv;;0,5;;yes\n"
                                                "click.wav;;3,43;;0,5\n");
    settings.mix.layout = AmbixOutput{1};
    const std::vector<Signal> heard = renderFile(list, 3.5);
    CHECK(warnings.empty());

    // Each falls off as 1 / distance, from where it was when its sound left.
    const auto path =
        formula::polyline({{0, {0, 0, -2}}, {1, {0, 0, -2}}, {3, {0, 0, -10}}, {9, {0, 0, -10}}});
    for (const double time : {0.3, 2.0, 3.4}) {
        const double distance = path(formula::emissionTime(path, Vector3::Zero(), time)).norm();
        CHECK(heard[3].at(time) == gainOf(0.25 / distance));
    }
    CHECK(heard[1].timeOfPeak() == Near{0.51, 3e-5});
    CHECK(heard[1].at(0.51) == gainOf(-0.5 / 3.43));

    // A row is waited for, though another loops past the limit.
    settings.loopLimit = 0.5;
    const auto late =
        scratch.write("late.csv", "sound,x,start,loop\nsteady.wav,0,0,yes\nclick.wav,1,2");
    CHECK(renderFile(late, {})[1].timeOfPeak() == Near{2 + 1 / 343.0, 3e-5});

    const std::vector<std::pair<std::string, std::string>> faults{
        {"tone.wav\ngone.wav", "list.csv:2: error: cannot use 'gone.wav'"},
        {",away.csv", "list.csv:1: error: the row names no sound file"},
        {"sound,loop\ntone.wav,often", "list.csv:2: error: loop is 'often'"},
        {"tone.wav,list.csv", "list.csv:1: error: time is 'tone.wav'"}};
    for (const auto& fault : faults) {
        CHECK(errorOf([&] { renderFile(scratch.write("list.csv", fault.first), 0.1); }) ==
              Containing{fault.second});
    }
}

TEST_CASE_FIXTURE(HeadStudio, "the project's own list and poses bake and play")
{
    const std::filesystem::path samples = scenesDirectory() / "tracking";
    REQUIRE(runScenesound({"bake", samples / "sources.csv", "-o", scratch / "baked.flac",
                           "--duration", "2.1"})
                .status == 0);
    const ProcessResult result =
        runScenesound({"render", "--soundtrack", scratch / "baked.flac", "--tracker",
                       samples / "look-around.csv", "-o", scratch / "heard.wav"});
    CHECK(result.errors == Containing{": 2.1 s"});

    // The music box is to the left, until the head has looked past it.
    const std::vector<Signal> ears = decodeWave(readFile(scratch / "heard.wav"));
    CHECK(ears[0].between(0, 1).rms() > 1.2 * ears[1].between(0, 1).rms());
    CHECK(ears[1].between(1.9, 2.1).rms() > 1.2 * ears[0].between(1.9, 2.1).rms());
}

} // namespace scenesound::core::test
