#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

TEST_SUITE_BEGIN("threaded");

TEST_CASE_FIXTURE(Studio, "play, captured through OpenAL's wave driver, matches render")
{
    // Every loudspeaker gets something of its own, and so does the subwoofer.
    std::vector<Signal> surround;
    for (int channel = 1; channel <= 8; ++channel) {
        surround.push_back(sine(200 * channel, 0.1, 48000, 0.2));
    }
    scratch.write("surround.wav", encodeWave(surround, 0x63F));
    const auto scene = scratch.writeScene(loopingSound("surround.wav", ambient) +
                                          loopingSound("pair.wav", farReaching) +
                                          animation("Sound.location", 1, {{-9, 0, 5}, {9, 0, 5}}));

    const std::vector<std::pair<std::string, std::string>> layoutsAndDevices{
        {"stereo", "stereo"},  {"binaural-lite", "stereo"}, {"quad", "quad"},
        {"5.1", "surround51"}, {"5.1", "surround51rear"},   {"5.1-side", "surround51rear"},
        {"7.1", "surround71"}, {"cube", "surround71"}};

    for (const auto& [layout, device] : layoutsAndDevices) {
        const auto configuration = scratch.write(
            "alsoft.conf", "[general]\nchannels=" + device +
                               "\nsample-type=float32\nfrequency=48000\n[wave]\nfile=" +
                               (scratch / "played.wav").string() + "\n");

        // A device that holds all of the sound ready cannot run dry, however busy the machine.
        const ProcessResult result = runScenesound(
            {"play", scene, "--layout", layout, "--duration", "0.4", "--latency", "1000"},
            "ALSOFT_DRIVERS=wave ALSOFT_CONF=" + configuration.string());
        REQUIRE(result.status == 0);
        runScenesound({"render", scene, "--layout", layout, "--duration", "0.4", "-o",
                       scratch / "rendered.wav"});

        const std::vector<Signal> played = decodeWave(readFile(scratch / "played.wav"));
        const std::vector<Signal> rendered = decodeWave(readFile(scratch / "rendered.wav"));
        REQUIRE(played.size() == rendered.size());
        const double start = played[0].onset(0.01) - rendered[0].onset(0.01);
        for (std::size_t channel = 0; channel < played.size(); ++channel) {
            CHECK(rendered[channel].peak() > 0.02);
            CHECK(played[channel].between(start, start + 0.4).largestDifference(rendered[channel]) <
                  1e-6);
        }
    }
}

TEST_CASE_FIXTURE(Studio,
                  "play ends by itself with the last sound, and says why when there was none")
{
    const auto scene = scratch.writeScene(waitingSound("click.wav", "location 0 0 -1"));
    const ProcessResult result =
        runScenesound({"play", scene, "--time-origin", "load", "--layout", "mono"});
    CHECK(result.status == 0);
    CHECK(result.errors == Containing{"out of range by 1 m"});
}

TEST_CASE_FIXTURE(Studio, "with no sound device, play says so and suggests render")
{
    // The wave driver offers no device unless it is given a file.
    const auto scene = scratch.writeScene(loopingSound("tone.wav"));
    const ProcessResult none = runScenesound({"play", scene}, "ALSOFT_DRIVERS=wave");
    CHECK(none.status == 1);
    CHECK(none.errors == Containing{"no sound device"});
    CHECK(none.errors == Containing{"scenesound render"});

    CHECK(runScenesound({"play", scene, "--device", "Horn"}).errors ==
          Containing{"no sound device is named 'Horn'; there are 'No Output'"});
}

TEST_SUITE_END();

} // namespace scenesound::core::test
