#include "tests/support/formulas.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

namespace {

class RenderCommand : public Studio {
public:
    ProcessResult run(std::string_view scene, std::vector<std::string> options = {},
                      const std::string& shellPrefix = "")
    {
        options.insert(options.begin(), {"render", scratch.writeScene(scene), "-o", output});
        return runScenesound(options, shellPrefix);
    }

    [[nodiscard]] std::vector<Signal> written() const { return decodeWave(readFile(output)); }

    [[nodiscard]] std::ptrdiff_t fileCount() const
    {
        return std::distance(std::filesystem::directory_iterator(scratch.path()), {});
    }

    std::filesystem::path output = scratch / "out.wav";
};

} // namespace

TEST_CASE_FIXTURE(RenderCommand,
                  "render writes stereo floats at 48 kHz, and two runs give the same bytes")
{
    const std::string scene =
        loopingSound("tone.wav") + animation("Sound.location", 1, {{-3, 0, 5}, {3, 0, 5}});
    for (const char* name : {"out.ogg", "out.wav"}) {
        output = scratch / name;
        CHECK(run(scene, {"--duration", "1.5"}).status == 0);
        const std::string first = readFile(output);
        CHECK(run(scene, {"--duration", "1.5"}).output.empty());
        CHECK((readFile(output) == first));
    }

    REQUIRE(written().size() == 2);
    CHECK(written()[0].rate == 48000);
    CHECK(written()[0].samples.size() == 72000);
    CHECK(written()[0].peak() > 0.1);
}

TEST_CASE_FIXTURE(RenderCommand, "render stops when the last sound has arrived, or after 30 s "
                                 "where something loops, and says so")
{
    const std::string animated = waitingSound("tone.wav", farReaching + "location 0 0 -333") +
                                 animation("Sound.direction", 1, {{0, 0, 1}, {1, 0, 0}});
    CHECK(run(animated, {"--send", "2:Clip.startTime=now"}).errors ==
          Containing{"last sound had arrived"});
    CHECK(written()[0].duration() == Near{4.01, 0.01});

    for (const std::string& endless :
         {loopingSound("click.wav"), animated + "ROUTE Clock.cycleTime TO Clip.startTime"}) {
        CHECK(run(endless, {"--rate", "8000"}).errors == Containing{"30 s"});
        CHECK(written()[0].samples.size() == 30 * 8000);
    }
}

TEST_CASE_FIXTURE(RenderCommand, "what starts or stops after 30 s is waited for")
{
    const std::string cue = waitingSound("click.wav", ambient, "startTime -9") +
                            "ROUTE Clock.cycleTime TO Clip.startTime DEF Clock TimeSensor ";
    for (const auto& [scene, length] : std::vector<std::pair<std::string, double>>{
             {waitingSound("click.wav", ambient, "loop TRUE startTime 40"), 70},
             {waitingSound("click.wav", ambient, "loop TRUE stopTime 45"), 45},
             {cue + "{ startTime 45 }", 45.5},
             {cue + "{ cycleInterval 40 }", 0.5}}) {
        run(scene, {"--rate", "8000", "--time-origin", "load"});
        CHECK(written()[0].duration() == Near{length, 0.1});
    }
}

TEST_CASE_FIXTURE(RenderCommand, "an event that comes to nothing gets a warning")
{
    for (const auto& [event, warning] :
         {std::pair{"0.1:Clip.pitch=2", "Clip.pitch at 0.1 s is ignored"},
          {"5:Clip.stopTime=now", "comes after the end"},
          {"0:Clip.stopTime=0.1", "a time in 1970"}}) {
        const ProcessResult result = run(loopingSound("tone.wav"),
                                         {"--duration", "0.2", "--strict-syntax", "--send", event});
        CHECK(result.status == 0);
        CHECK(result.errors == Containing{warning});
    }
}

TEST_CASE_FIXTURE(RenderCommand, "the options reach the sound")
{
    const std::string scene =
        waitingSound("click.wav", "maxFront 100 maxBack 100") +
        R"(Viewpoint {} DEF Near Viewpoint { position 0 0 1 description "up close" })";
    const auto peakWith = [&](std::vector<std::string> options, std::size_t channel = 0) {
        options.insert(options.end(), {"--time-origin", "load", "--speed-of-sound", "100"});
        REQUIRE(run(scene, options).status == 0);
        const Signal heard = written().at(channel);
        return std::pair(heard.timeOfPeak(), heard.peak() / 0.5);
    };
    const double atTen = formula::attenuation(10, 1, 100);

    CHECK(peakWith({}).first == Near{0.1});
    CHECK(peakWith({"--no-delay"}).first == 0);
    CHECK(peakWith({"--accuracy", "strict"}).first == 0);
    CHECK(peakWith({"--layout", "mono", "--block", "64"}).second == gainOf(atTen));
    CHECK(peakWith({"--viewpoint", "Near"}).second == gainOf(0.75));
    CHECK(peakWith({"--viewpoint", "up close"}).first == Near{0.01});
    CHECK(peakWith({"--listener", "-10,0,0"}, 1).second == gainOf(atTen));
    CHECK(peakWith({"--listener", "0,0,10,90"}, 1).second == gainOf(atTen));
    CHECK(peakWith({"--listener", "0,0,10,30,60"}, 1).second ==
          gainOf(atTen * formula::pan({2, 0, -std::sqrt(3)})[1]));
}

TEST_CASE_FIXTURE(RenderCommand, "a missing file is looked for in the search directories")
{
    scratch.writeWave("spare/lost.wav", {constant(0.5, 0.1)});
    run(loopingSound("sounds/lost.wav", ambient),
        {"--search", scratch / "spare", "--duration", "0.1"});
    CHECK(written()[0].peak() == 0.375);
}

TEST_CASE_FIXTURE(RenderCommand, "a silent render succeeds and says why")
{
    for (const auto& [scene, reason] : std::vector<std::pair<std::string, std::string>>{
             {loopingSound("tone.wav", "location 0 0 -2.5"),
              "scene.wrl:2: warning: Sound 'Sound' is silent: out of range by 2.5 m"},
             {loopingSound("tone.wav") +
                  animation("Sound.location", 0.192, {{-1, 0, -1}, {1, 0, -1}}),
              "out of range by 1 m"},
             {waitingSound("tone.wav"), "never started"},
             {"Switch { choice " + loopingSound("tone.wav") + "}", "switched out"},
             {loopingSound("gone.wav"), "file missing"},
             {loopingSound("tone.wav", farReaching + "location 0 0 -333"), "still on its way"},
             {"Shape {}", "no Sound node"}}) {
        const ProcessResult result = run(scene, {"--duration", "0.2"});
        CHECK(result.status == 0);
        CHECK(result.errors == Containing{reason});
    }
}

TEST_CASE_FIXTURE(
    RenderCommand,
    "a syntax error names the file and the line, and strict syntax makes errors of warnings")
{
    const ProcessResult broken = run("Sound {\nlocation 1 2 }");
    CHECK(broken.status == 1);
    CHECK(broken.errors == Containing{"scene.wrl:3: error: "});

    const ProcessResult strict = run("Teapot {}", {"--strict-syntax"});
    CHECK(strict.status == 1);
    CHECK(strict.errors == Containing{"scene.wrl:2: error: unknown node"});
    CHECK_FALSE(exists(output));
}

TEST_CASE_FIXTURE(
    RenderCommand,
    "a write that fails or is interrupted leaves an earlier file intact, and no other")
{
    scratch.write("out.wav", "earlier");
    scratch.writeScene("");
    const std::ptrdiff_t files = fileCount();

    const ProcessResult tooLarge =
        run(loopingSound("tone.wav"), {"--duration", "5"}, "ulimit -f 100;");
    CHECK(tooLarge.status == 1);
    CHECK(tooLarge.errors == Containing{"out.wav': File too large"});

    const std::string interruptOnceWriting =
        "(until ls -l /proc/$$/fd | grep -qE '" + scratch.path().string() +
        "/(#|.scenesound)'; do sleep 0.01; done; kill $$) & exec";
    const ProcessResult interrupted =
        run(loopingSound("tone.wav"), {"--duration", "3000", "--block", "4"}, interruptOnceWriting);
    CHECK(interrupted.status == 1);
    CHECK(interrupted.errors == Containing{"interrupted"});

    CHECK(readFile(output) == "earlier");
    CHECK(fileCount() == files);
}

TEST_CASE_FIXTURE(
    RenderCommand,
    "a full disk, an unwritable path and an unknown format are errors that name the cause")
{
    std::filesystem::create_symlink("/dev/full", scratch / "full.wav");
    for (const auto& [name, cause] : {std::pair{"full.wav", "No space left on device"},
                                      {"gone/out.wav", "No such file or directory"},
                                      {"tone.wav/out.wav", "Not a directory"},
                                      {"out.txt", "cannot tell a sound format"}}) {
        output = scratch / name;
        const ProcessResult result = run(loopingSound("tone.wav"), {"--duration", "0.1"});
        CHECK(result.status == 1);
        CHECK(result.errors == Containing{cause});
    }
}

TEST_CASE_FIXTURE(RenderCommand, "wrong usage has status 2, and a message that helps")
{
    for (const auto& [options, help] : std::vector<std::pair<Strings, std::string>>{
             {{"--loud"}, "--loud"},
             {{"--duration", "nan"}, "not a number from 0"},
             {{"--layout", "round"}, "stereo, mono"},
             {{"--listener", "1,2"}, "X,Y,Z"},
             {{"--viewpoint", "Top"}, "the scene has Home"},
             {{"--send", "Clip.loop=TRUE"}, "SECONDS:NODE.field=VALUE"},
             {{"--send", "1:Bell.loop=TRUE"}, "the scene has Home, Sound, Clip"},
             {{"--send", "1:Clip.isActive=TRUE"}, "no such input"},
             {{"--send", "1:Sound.location=1 2"}, "needs 3 numbers"}}) {
        const ProcessResult result =
            run("DEF Home Viewpoint {}" + loopingSound("tone.wav"), options);
        CHECK(result.status == 2);
        CHECK(result.errors == Containing{help});
    }
    CHECK(runScenesound({}).status == 2);
}

TEST_CASE("help has examples, and the version is told")
{
    for (const char* command : {"render", "play", "inspect"}) {
        const ProcessResult result = runScenesound({command, "--help"});
        CHECK(result.status == 0);
        CHECK(result.output == Containing{std::string("Examples:\n  scenesound ") + command});
    }
    CHECK(runScenesound({"--version"}).output == Containing{"scenesound 0."});
}

} // namespace scenesound::core::test
