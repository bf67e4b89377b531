#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::test {

TEST_SUITE_BEGIN("threaded");

TEST_CASE_FIXTURE(Studio, "play, captured through OpenAL's wave driver, matches render")
{
    const auto scene = scratch.writeScene(loopingSound("pair.wav", farReaching) +
                                          animation("Sound.location", 1, {{-9, 0, 5}, {9, 0, 5}}));
    const auto configuration = scratch.write(
        "alsoft.conf",
        "[general]\nchannels=stereo\nsample-type=float32\nfrequency=48000\n[wave]\nfile=" +
            (scratch / "played.wav").string() + "\n");

    // A device that holds all of the sound ready cannot run dry, however busy the machine.
    const ProcessResult result =
        runScenesound({"play", scene, "--duration", "1.5", "--latency", "2000"},
                      "ALSOFT_DRIVERS=wave ALSOFT_CONF=" + configuration.string());
    REQUIRE(result.status == 0);
    runScenesound({"render", scene, "--duration", "1.5", "-o", scratch / "rendered.wav"});

    const std::vector<Signal> played = decodeWave(readFile(scratch / "played.wav"));
    const std::vector<Signal> rendered = decodeWave(readFile(scratch / "rendered.wav"));
    const double start = played.at(0).onset(0.01) - rendered.at(0).onset(0.01);
    for (std::size_t channel = 0; channel < 2; ++channel) {
        CHECK(rendered.at(channel).peak() > 0.25 * std::sqrt(0.5) * 0.75);
        CHECK(
            played.at(channel).between(start, start + 1.5).largestDifference(rendered.at(channel)) <
            1e-6);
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

} // namespace scenesound::test
