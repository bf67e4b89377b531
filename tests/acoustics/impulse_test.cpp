#include "tests/support/formulas.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <nlohmann/json.hpp>

namespace scenesound::core::test {

namespace {

class ImpulseStudio : public Studio {
public:
    /// At 8 kHz, at which the sound travels a metre in 20 frames, and into ir.wav.
    ProcessResult impulse(std::string_view body, std::vector<std::string> options = {})
    {
        options.insert(options.begin(), {"impulse", scratch.writeScene(body), "-o", file(),
                                         "--rate", "8000", "--speed-of-sound", "400"});
        return runScenesound(options);
    }

    [[nodiscard]] std::filesystem::path file() const { return scratch / "ir.wav"; }
    [[nodiscard]] std::vector<Signal> written() const { return decodeWave(readFile(file())); }

    /// That the mono response is one sample, from so many metres away, and nothing else.
    void checkLoneClick(double distance, double gain) const
    {
        const Signal response = written().at(0);
        CHECK(response.timeOfPeak() == Near{distance / 400});
        CHECK(response.peak() == gainOf(gain));
        CHECK(response.rms() * std::sqrt(response.samples.size()) == gainOf(gain));
    }
};

} // namespace

TEST_CASE_FIXTURE(ImpulseStudio, "a response has the very samples that render gives for a click")
{
    Signal unit = constant(0, 0.001, 8000);
    unit.samples.front() = 1;
    scratch.writeWave("unit.wav", {unit});
    const std::string world = R"(
        Transform { translation 0 0 10 children Shape { geometry Box { size 9 4 16 } } }
        Sound { location 1.03 0.5 6 intensity 0.8 maxFront 40 maxBack 40 source AudioClip { )";

    const ProcessResult result =
        impulse(world + R"(url "pair.wav" loop TRUE } })", {"--duration", "0.2"});
    REQUIRE(result.status == 0);
    const std::vector<Signal> response = written();

    REQUIRE(runScenesound({"render", scratch.writeScene(world + R"(url "unit.wav" } })"), "-o",
                           file(), "--rate", "8000", "--speed-of-sound", "400", "--duration", "0.2",
                           "--accuracy", "full", "--no-limiter", "--time-origin", "load"})
                .status == 0);
    const std::vector<Signal> rendered = written();
    REQUIRE(response.size() == 2);
    for (std::size_t channel = 0; channel < 2; ++channel) {
        CHECK(response[channel].samples.size() == 1600);
        CHECK(response[channel].peak() > 0.1);
        CHECK(response[channel].largestDifference(rendered.at(channel)) < 1e-5);
    }
}

TEST_CASE_FIXTURE(ImpulseStudio, "the loudest Sound answers alone, whatever it and others play")
{
    const std::string scene = R"(
        DEF Far Sound { location 0 0 3 source AudioClip { url "tone.wav" loop TRUE } }
        DEF Near Sound { location 0 0 6 source AudioClip { url "missing.wav" } }
        DEF Graph Sound { location 0 0 2 children Gain { children OscillatorSource { } } }
        Transform { translation 0 0 -3 children USE Near })";
    const std::vector<std::string> plain{"--layout", "mono", "--accuracy", "physical"};

    const ProcessResult result = impulse(scene, plain);
    CHECK(result.errors == Containing{"of 4 Sounds, '@2' is the loudest"});
    CHECK(result.output == Containing{"sets in after 10 ms"});
    CHECK(result.output == Containing{"There is no decay to measure"});
    checkLoneClick(4, formula::attenuation(4, 1, 10));
    CHECK(written()[0].duration() < 0.2);

    std::vector<std::string> options = plain;
    options.insert(options.end(), {"--sound", "Graph"});
    CHECK(impulse(scene, options).status == 0);
    checkLoneClick(8, formula::attenuation(8, 1, 10));

    const ProcessResult unknown = impulse(scene, {"--sound", "Bell"});
    CHECK(unknown.status == 2);
    CHECK(unknown.errors == Containing{"the scene has Far, @2, Graph, @4"});
}

TEST_CASE_FIXTURE(ImpulseStudio, "the scene runs up to --at, and then stands still")
{
    const ProcessResult result =
        impulse("DEF Bell Sound { " + farReaching + "}" +
                    animation("Bell.location", 1, {{0, 0, 0}, {0, 0, -80}}),
                {"--layout", "mono", "--accuracy", "physical", "--at", "0.25", "--send",
                 "0.1:Bell.intensity=0.5", "--send", "0.26:Bell.intensity=0.1"});
    checkLoneClick(10 + 80 * 0.25, 0.5);
    CHECK(result.errors == Containing{"comes after the response is taken"});
}

TEST_CASE_FIXTURE(ImpulseStudio,
                  "JSON and the plot give the figures, of a sound field from W alone")
{
    const ProcessResult result =
        impulse("DEF Bell Sound { location 3 0 6 }", {"--layout", "ambix1", "--no-air-absorption",
                                                      "--json", "--plot", scratch / "ir.svg"});
    const auto report = nlohmann::json::parse(result.output);

    CHECK(written().size() == 4);
    CHECK(report["sound"] == "Bell");
    CHECK(report["onset"].get<double>() == Near{5.0 / 400});
    CHECK(report["bands"][0]["frequency"] == 63);
    CHECK(report["mid"]["level"].get<double>() ==
          Near{decibels(formula::attenuation(5, 1, 10)), 0.05});
    CHECK(report["mid"]["rt60"].is_null());
    CHECK(report["mid"]["c80"].is_null());
    CHECK(readFile(scratch / "ir.svg") == Containing{"The response of 'Bell' at 0 s"});
}

TEST_CASE_FIXTURE(ImpulseStudio, "impulse says why there is no response, or none of a room")
{
    const ProcessResult empty = impulse("Group { }");
    CHECK(empty.status == 1);
    CHECK(empty.errors == Containing{"no Sound node"});
    CHECK(impulse("Sound { }", {"--plot", scratch / "ir.gif"}).status == 2);
    CHECK_FALSE(exists(file()));

    CHECK(impulse("Switch { choice Sound { location 0 0 -5 } }").errors ==
          Containing{"is silent: switched out by Switch of line 2; out of range by 5 m"});
    CHECK(impulse("Sound { spatialize FALSE }").errors == Containing{"no delay and no acoustics"});
}

} // namespace scenesound::core::test
