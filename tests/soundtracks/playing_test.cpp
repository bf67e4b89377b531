#include "tests/support/formulas.h"
#include "tests/support/hosts.h"
#include "tests/support/loopback.h"
#include "tests/support/process.h"
#include "tests/support/soundtracks.h"

#include <random>

namespace scenesound::core::test {

TEST_CASE("the usual grid has about 385 orientations, 10 degrees apart from -45 to 90")
{
    const std::vector<BakedOrientation> grid = OrientationGrid().orientations();
    CHECK(static_cast<double>(grid.size()) == Near{385, 5});
    CHECK(grid.front().elevation == -45);
    CHECK(grid.back().elevation == 90);

    for (const Vector3& direction : formula::spiral(500)) {
        double nearest = 0;
        for (const auto& [azimuth, elevation] : grid) {
            nearest = std::max(nearest, direction.dot(formula::direction(azimuth, elevation)));
        }
        if (direction.y() > std::sin(-45 * formula::degree)) {
            CHECK(std::acos(nearest) / formula::degree < 7.5);
        }
    }
}

TEST_CASE("the table gives the nearest orientation to within its degree, with roll too")
{
    const std::vector<BakedOrientation> grid = OrientationGrid().orientations();
    const OrientationTable table(grid);
    for (std::size_t index = 0; index < grid.size(); ++index) {
        CHECK(table.nearestTo(grid[index].rotation()) == index);
    }

    std::mt19937 random(1);
    std::uniform_real_distribution<double> share(-1, 1);
    for (int count = 0; count < 300; ++count) {
        const Rotation head =
            HeadAngles{400 * share(random), 89 * share(random), 40 * share(random)}.orientation();
        double least = never;
        for (const BakedOrientation& orientation : grid) {
            least = std::min(least, head.angularDistance(orientation.rotation()));
        }
        CHECK(head.angularDistance(grid[table.nearestTo(head)].rotation()) <
              least + 1.5 * formula::degree);
    }
}

TEST_CASE_FIXTURE(HeadStudio, "a .sss file of version 1 plays whole and bit for bit, in any blocks")
{
    SssFile file = SssFile::steady(0.1, 0.1);
    file.mixes[3].ears = {noise(0.1, 44100, 1), noise(0.1, 44100, 2)};
    const std::string bytes = file.encode();
    scratch.write("mixes.sss", bytes);
    load({"mixes.sss"});
    moveHead("0,-80,10,20");

    const std::vector<Signal> stored = SssFile::decode(bytes).mixes[3].ears;
    for (const std::size_t frames : {1U, 100U, 256U, 4096U}) {
        settings.mix.format.frames = frames;
        const std::vector<Signal> heard = renderAlone();
        CHECK(heard[0].samples == stored[0].samples);
        CHECK(heard[1].samples == stored[1].samples);
    }
}

TEST_CASE_FIXTURE(HeadStudio, "a soundtrack keeps its pitch, level and timing at other rates")
{
    scratch.write("mixes.sss",
                  SssFile{{{0, 0, {sine(3000, 0.2, 44100), click(0.2, 44100)}}}}.encode());
    writeField({0, 0, -1}, 1, sine(3000, 0.2, 44100));
    for (const char* name : {"mixes.sss", "field.wav"}) {
        load({name});
        settings.mix.layout =
            name == std::string("mixes.sss") ? OutputLayout(StereoOutput()) : AmbixOutput{1};
        for (const double rate : {16000, 48000, 192000}) {
            settings.mix.format.rate = rate;
            const Signal heard = renderAlone().front();
            CHECK(heard.duration() == Near{0.2});
            CHECK(heard.between(0.05, 0.15)
                      .largestDifference(sine(3000, 0.2, rate).between(0.05, 0.15)) < 1e-3);
        }
    }
}

TEST_CASE_FIXTURE(HeadStudio, "a change of orientation is a cosine-squared cross-fade")
{
    scratch.write("mixes.sss", SssFile::steady(0.125, 0.2).encode());
    moveHead("0.1,0\n0.1,90");
    for (const std::size_t length : {50U, 128U, 1000U}) {
        load({"mixes.sss"}).crossfade = length;
        const std::vector<float> left = renderAlone().front().samples;

        const auto first = static_cast<std::size_t>(
            std::ranges::find_if(left, [](float sample) { return sample != 0.125F; }) -
            left.begin());
        CHECK(static_cast<double>(first) == Near{4410 + 160, 160});
        for (std::size_t frame = 0; frame < length + 10; ++frame) {
            const double share =
                std::min((static_cast<double>(frame) + 0.5) / static_cast<double>(length), 1.0);
            REQUIRE(left[first + frame] ==
                    Near{0.25 - 0.125 * std::pow(std::cos(share * std::numbers::pi / 2), 2)});
        }
    }
}

TEST_CASE_FIXTURE(HeadStudio, "a head that trembles between two orientations keeps one")
{
    scratch.write("mixes.sss", SssFile::steady(0.125, 0.2).encode());
    load({"mixes.sss"});
    moveHead("0,40\n0.05,44.8\n0.07,45.2\n0.09,44.8\n0.11,45.2");
    CHECK(renderAlone().front().largestDifference(constant(0.125, 0.2, 44100)) == 0);
}

TEST_CASE_FIXTURE(HeadStudio, "an ambisonic soundtrack of any order turns with yaw, pitch and roll")
{
    const Vector3 source = formula::direction(50, 20);
    const Vector3 heard = Eigen::AngleAxisd(35 * formula::degree, Vector3::UnitZ()) *
                          (Eigen::AngleAxisd(25 * formula::degree, Vector3::UnitX()) *
                           (Eigen::AngleAxisd(-110 * formula::degree, Vector3::UnitY()) * source));
    moveHead("0.01,0\n0.02,110,-25,35");
    settings.mix.layout = AmbixOutput{5};

    for (unsigned order = 1; order <= 5; ++order) {
        writeField(source, order, constant(0.5, 0.06, 44100));
        load({"field.wav"});
        const std::vector<Signal> channels = renderAlone();
        for (unsigned index = 0; index < 36; ++index) {
            const double scale = index < (order + 1) * (order + 1) ? 0.5 : 0;
            CHECK(channels[index].at(0.005) ==
                  Near{scale * formula::harmonic(index, source), 1e-5});
            CHECK(channels[index].at(0.05) == Near{scale * formula::harmonic(index, heard), 1e-5});
        }
    }
}

TEST_CASE_FIXTURE(HeadStudio, "an ambisonic soundtrack plays on loudspeakers, and a .sss file says "
                              "that it cannot")
{
    writeField(formula::direction(45), 5, constant(0.5, 0.05, 44100));
    load({"field.wav"});
    moveHead("0,90");
    settings.mix.layout = *layoutNamed("quad");
    const std::vector<Signal> quad = renderAlone();
    for (const std::size_t other : {0U, 2U, 3U}) {
        CHECK(quad[1].at(0.04) > 3 * std::abs(quad[other].at(0.04)));
    }

    scratch.write("mixes.sss", SssFile::steady(0.1, 0.01).encode());
    load({"mixes.sss"});
    CHECK(errorOf([&] { renderAlone(); }) == Containing{"is baked for headphones"});
}

TEST_CASE_FIXTURE(HeadStudio, "under a scene of eight more sources, a soundtrack is added in time")
{
    std::string scene;
    for (int source = 0; source < 8; ++source) {
        scene += loopingSound("tone.wav", "intensity 0.05 " +
                                              soundingFrom(formula::direction(45 * source + 10)));
    }
    scratch.write("mixes.sss",
                  SssFile{{{0, 0, {noise(0.1, 44100, 1), noise(0.1, 44100, 2)}}}}.encode());
    moveHead("0,0\n0.2,60");

    for (const std::string backEnd : {"native", "openal"}) {
        settings.backEnd = backEndNamed(backEnd);
        settings.mix.layout =
            backEnd == "native" ? OutputLayout(BinauralLiteOutput()) : StereoOutput();
        settings.mix.playlist = nullptr;
        Signal sum = render(scene, 0.2);
        REQUIRE(sum.peak() > 0.02);
        const Signal baked = noise(0.1, 44100, 1);
        std::ranges::transform(baked.samples, sum.samples, sum.samples.begin(), std::plus());

        load({"mixes.sss"});
        CHECK(render(scene, 0.2).largestDifference(sum) < 2e-5);
    }
}

TEST_CASE_FIXTURE(HeadStudio,
                  "a switch fades to the same moment of another soundtrack, of any form")
{
    const auto ramp = [](double time) { return time; };
    scratch.write("up.sss",
                  SssFile{{{0, 0, {sampled(ramp, 0.5, 44100), constant(0, 0.5, 44100)}}}}.encode());
    scratch.write("flat.sss", SssFile::steady(-0.25, 0.3).encode());
    writeField({0, 0, -1}, 1, sine(500, 0.4));
    Playlist& playlist = load({"flat.sss", "up.sss", "field.wav"});
    playlist.switches = {{0.1, playlist.find("up")},
                         {0.2, playlist.find("none")},
                         {0.25, playlist.find("3")},
                         {0.35, playlist.find("up.sss")}};

    const Signal heard = renderAlone().front();
    CHECK(heard.duration() == Near{0.5});
    CHECK(heard.at(0.09) == -0.25F);
    CHECK(heard.at(0.15) == Near{0.15, 1e-4});
    CHECK(heard.between(0.23, 0.25).peak() == 0);
    CHECK(heard.between(0.28, 0.35).amplitudeAt(500) > 0.1);
    CHECK(heard.at(0.45) == Near{0.45, 1e-4});
    CHECK(heard.between(0.01, 0.49).clickLevel() < 1e-4);
    CHECK(errorOf([&] { std::ignore = playlist.find("4"); }) ==
          Containing{"there is no soundtrack '4'; give 1 for '"});
}

TEST_CASE_FIXTURE(HeadStudio,
                  "soundtracks loop without a gap, and the longer of scene and soundtrack "
                  "gives the length")
{
    writeField({0, 0, -1}, 1, sine(100, 0.07, 44100));
    scratch.write("mixes.sss",
                  SssFile{{{0, 0, {sine(100, 0.07, 44100), sine(100, 0.07, 44100)}}}}.encode());
    settings.loopLimit = 0.3;
    for (const std::string name : {"mixes.sss", "field.wav"}) {
        settings.mix.layout = name == "field.wav" ? OutputLayout(AmbixOutput{1}) : StereoOutput();
        load({name}).loops = true;
        const Signal heard = renderAlone().front();
        CHECK(heard.duration() == Near{0.3});
        CHECK(heard.largestDifference(sine(100, 0.3, 44100)) < 2e-5);
    }

    settings.mix.layout = StereoOutput();
    settings.world.loadTime = 0;
    load({"mixes.sss"});
    CHECK(render(waitingSound("tone.wav", ambient), {}).duration() == Near{1, 0.03});
    scratch.write("mixes.sss", SssFile::steady(0.1, 1.5).encode());
    load({"mixes.sss"});
    CHECK(render(waitingSound("tone.wav", ambient), {}).duration() == Near{1.5});
    CHECK(render(loopingSound("tone.wav", ambient), {}).duration() == Near{1.5});
}

TEST_CASE_FIXTURE(HeadStudio, "a truncated or foreign file is an error that names it and the cause")
{
    const std::string whole = SssFile::steady(0.1, 0.1).encode();
    const auto with = [&](std::size_t offset, const std::string& bytes) {
        return std::string(whole).replace(offset, bytes.size(), bytes);
    };
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "it is empty"},
        {"SS", "it is cut short, within its header"},
        {whole.substr(0, 30), "it is cut short, within its header"},
        {whole.substr(0, 44), "it is cut short, after 0 s"},
        {whole.substr(0, 44 + 16 * 2205 + 3), "it is cut short, after 0.05 s"},
        {readFile(scratch / "tone.wav"), "it is no soundtrack that scenesound has baked"},
        {with(8, littleEndian(2)),
         "its format has the version 2, and this scenesound knows only version 1"},
        {with(4, littleEndian(0)), "it claims 0 orientations"},
        {with(4, littleEndian(-1)), "it claims 4294967295 orientations"},
        {with(24, littleEndian(91.0F)), "its orientation 2 is no azimuth and elevation"}};
    for (const auto& [bytes, cause] : cases) {
        scratch.write("bad.sss", bytes);
        CHECK(errorOf([&] { load({"bad.sss"}); }) ==
              Containing{"bad.sss: error: cannot play the soundtrack: " + cause});
    }

    CHECK(errorOf([&] { load({"pair.wav"}); }) ==
          Containing{"it has 2 channels, and an ambisonic"});
    CHECK(errorOf([&] { load({"gone.sss"}); }) == Containing{"No such file"});
    CHECK(errorOf([&] { load({"."}); }) == Containing{"not a regular file"});

    const auto scene = scratch.writeScene(loopingSound("tone.wav", ambient));
    for (const std::string name : {"cut.wav", "cut.flac", "cut.opus"}) {
        REQUIRE(
            runScenesound({"bake", scene, "-o", scratch / name, "--order", "1", "--duration", "2"})
                .status == 0);
        CHECK(load({name}).duration() == Near{2});
        if (name == "cut.opus") {
            std::string damaged = readFile(scratch / name);
            damaged[damaged.size() / 2] ^= 1;
            scratch.write("damaged.opus", damaged);
            CHECK(errorOf([&] { load({"damaged.opus"}); }) ==
                  Containing{"damaged, and holds only"});
        }
        resize_file(scratch / name, file_size(scratch / name) * 3 / 4);
        CHECK(errorOf([&] { load({name}); }) == Containing{"it is cut short"});
    }
}

TEST_CASE_FIXTURE(HeadStudio, "a file that is cut short while it is rendered fails the render")
{
    const auto file = scratch.write("mixes.sss", SssFile::steady(0.1, 0.5).encode());
    scenesound::Engine engine("", {.output = Output::Offline, .soundtracks = {file}});
    resize_file(file, file_size(file) / 2);
    CHECK(publicErrorOf([&] { engine.renderToFile(scratch / "out.wav"); }) ==
          Containing{"has been cut short since it was opened"});
    CHECK(!exists(scratch / "out.wav"));
}

TEST_CASE_FIXTURE(HeadStudio, "a host turns the head, recentres it and switches soundtracks")
{
    const auto day = scratch.write("day.sss", SssFile::steady(0.125, 1).encode());
    const auto night = scratch.write("night.sss", SssFile::steady(-0.125, 1).encode());

    scenesound::Engine engine("", {.output = Output::Offline, .soundtracks = {day, night}});
    const auto left = [&engine] { return renderFor(engine, 0.1).samples.end()[-2]; };
    engine.setHeadPose({.forward = {-1, 0, 0}});
    CHECK(left() == Near{0.25, 1e-4});
    CHECK(engine.scene().viewer().forward.x == Near{-1, 1e-4});
    engine.selectSoundtrack(1);
    engine.recentre();
    CHECK(left() == Near{-0.125, 1e-4});
    CHECK(engine.selectedSoundtrack() == 1);
    CHECK(publicErrorOf([&] { engine.selectSoundtrack(2); }) == Containing{"the engine has 2"});

    const std::array<const char*, 3> files{day.c_str(), night.c_str(), nullptr};
    scenesound_settings inC = CHost::usualSettings();
    inC.layout = "stereo";
    inC.soundtracks = files.data();
    CHost host(inC);
    must(scenesound_set_head_angles(host.engine, 180, 0, 0));
    checkAll(host.settle(), {0.375, -0.375}, 1e-4);
    must(scenesound_recentre(host.engine));
    must(scenesound_select_soundtrack(host.engine, 1));
    checkAll(host.settle(), {-0.125, 0.125}, 1e-4);
    must(scenesound_select_soundtrack(host.engine, -1));
    checkAll(host.settle(), {0, 0});

    std::size_t poses = 0;
    must(scenesound_get_tracker_counts(host.engine, &poses, nullptr));
    CHECK(poses == 1);
    CHECK(scenesound_set_head_angles(host.engine, never, 0, 0) == SCENESOUND_ERROR_ARGUMENT);
}

} // namespace scenesound::core::test
