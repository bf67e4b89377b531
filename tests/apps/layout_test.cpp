#include "tests/support/formulas.h"
#include "tests/support/paths.h"
#include "tests/support/prediction.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

namespace {

class LayoutCommand : public Studio {
public:
    ProcessResult renderWith(const std::vector<std::string>& options,
                             std::string_view output = "out.wav")
    {
        std::vector<std::string> arguments{"render", scene, "--duration",
                                           "0.3",    "-o",  scratch / output};
        arguments.insert(arguments.end(), options.begin(), options.end());
        return runScenesound(arguments);
    }

    /// A tone from where 5.1 has its left surround.
    std::filesystem::path scene =
        scratch.writeScene(loopingSound("tone.wav", soundingFrom(formula::direction(110))));
};

} // namespace

TEST_CASE_FIXTURE(LayoutCommand, "a WAVE file carries its layout's channel mask, or none")
{
    const std::vector<std::tuple<std::string, std::size_t, std::uint32_t>> layouts{
        {"quad", 4, 0x33},       {"5.1", 6, 0x3F},
        {"5.1-side", 6, 0x60F},  {"7.1", 8, 0x63F},
        {"7.1.4", 12, 0x2D63F},  {"cube", 8, 0x2D033},
        {"ambix1", 4, 0},        {"ambix3", 16, 0},
        {"binaural-lite", 2, 3}, {scenesDirectory() / "dome.json", 16, 0}};

    for (const auto& [layout, channels, mask] : layouts) {
        const ProcessResult result = renderWith({"--layout", layout});
        CHECK(result.status == 0);
        const std::string bytes = readFile(scratch / "out.wav");
        CHECK(decodeWave(bytes).size() == channels);
        CHECK(channelMaskOf(bytes) == mask);
    }
}

TEST_CASE_FIXTURE(LayoutCommand, "every format keeps the channels in their places")
{
    for (const std::string output : {"out.flac", "out.ogg", "out.opus", "out.m4a", "out.caf"}) {
        for (const char* layout : {"5.1", "5.1-side"}) {
            CAPTURE(output);
            REQUIRE(renderWith({"--layout", layout}, output).status == 0);
            std::vector<double> levels;
            for (const Signal& channel : readMedia(scratch / output)) {
                levels.push_back(channel.between(0.1, 0.2).amplitudeAt(1000));
            }
            checkAll(levels, {0, 0, 0, 0, 0.5, 0}, 0.02);
        }
    }
}

TEST_CASE_FIXTURE(LayoutCommand, "channels without a mask go into FLAC as such, and two into MP3")
{
    REQUIRE(renderWith({"--layout", "ambix1"}, "out.flac").status == 0);
    CHECK(readFile(scratch / "out.flac").find("CHANNEL_MASK=0x0") != std::string::npos);

    const auto pair =
        scratch.write("pair.json", R"({"speakers": [{"azimuth": 9}, {"azimuth": 0}]})");
    REQUIRE(renderWith({"--layout", pair}, "out.mp3").status == 0);
    CHECK(readMedia(scratch / "out.mp3").size() == 2);
}

TEST_CASE_FIXTURE(LayoutCommand, "an ambix file plays again as the sound field that it holds")
{
    for (const std::string output : {"field.wav", "field.flac", "field.opus"}) {
        CAPTURE(output);
        REQUIRE(renderWith({"--layout", "ambix1"}, output).status == 0);

        settings.mix.layout = AmbixOutput{1};
        const std::vector<Signal> heard = renderFile(
            scratch.write("again.wrl",
                          "#VRML V2.0 utf8\n" +
                              loopingSound(output, farReaching + R"(metadata MetadataString {
                                  name "ambisonics" value "ambix" })")),
            0.25);
        for (unsigned index = 0; index < 4; ++index) {
            CHECK(heard[index].between(0.1, 0.2).amplitudeAt(1000) ==
                  Near{0.5 * std::abs(formula::harmonic(index, formula::direction(110))), 0.02});
        }
    }
}

TEST_CASE_FIXTURE(LayoutCommand, "--panner chooses the law, for stereo too")
{
    REQUIRE(renderWith({"--layout", "quad", "--panner", "pairwise"}).status == 0);
    CHECK(decodeWave(readFile(scratch / "out.wav"))[0].peak() ==
          gainOf(0.5 * std::sqrt(25.0 / 90)));

    REQUIRE(renderWith({"--panner", "vbap"}).status == 0);
    CHECK(decodeWave(readFile(scratch / "out.wav"))[1].peak() == 0);
}

TEST_CASE_FIXTURE(LayoutCommand, "options that do not fit each other are refused, with the reason")
{
    const std::vector<std::pair<std::vector<std::string>, std::string>> misuses{
        {{"--layout", "9.2"}, "is no file, and not one of stereo"},
        {{"--layout", "binaural", "--panner", "vbap"}, "--panner is for loudspeakers"},
        {{"--layout", "cube", "--order", "2"}, "--order is for --panner allrad"},
        {{"--hrtf", "head.sofa"}, "--hrtf is for --layout binaural"},
        {{"--threads", "-1"}, "--threads"}};

    for (const auto& [options, reason] : misuses) {
        const ProcessResult result = renderWith(options);
        CHECK(result.status == 2);
        CHECK(result.errors == Containing{reason});
    }
}

TEST_CASE_FIXTURE(LayoutCommand, "what cannot be read or written is an error, and leaves no file")
{
    const auto layout = scratch.write("room.json", R"({"speakers": [{"name": "left"}]})");
    const std::vector<std::tuple<std::vector<std::string>, std::string, std::string>> failures{
        {{"--layout", layout}, "out.wav", "speaker 1 ('left')"},
        {{"--layout", "binaural", "--hrtf", layout}, "out.wav", "it is no SOFA file"},
        {{"--layout", "5.1"}, "out.mp3", ".wav"},
        {{"--layout", "ambix3"}, "out.flac", ".wav"}};

    for (const auto& [options, output, reason] : failures) {
        const ProcessResult result = renderWith(options, output);
        CHECK(result.status != 0);
        CHECK(result.errors == Containing{reason});
        CHECK_FALSE(std::filesystem::exists(scratch / output));
    }
}

} // namespace scenesound::core::test
