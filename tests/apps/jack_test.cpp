#include "tests/support/formulas.h"
#include "tests/support/jack_server.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <nlohmann/json.hpp>

#include <csignal>

namespace scenesound::core::test {

TEST_SUITE_BEGIN("threaded");

namespace {

ProcessResult runOnJack(const std::vector<std::string>& arguments)
{
    return runScenesound(arguments, JackServer::shellPrefix());
}

/// Plays a steady sound until it is stopped.
class Performance {
public:
    explicit Performance(const std::string& device)
        : process_(JackServer::shellPrefix() + " " + quotedProgram() + " play '" +
                   studio_.scratch.writeScene(loopingSound("steady.wav", ambient)).string() +
                   "' --device " + device + " </dev/null 2>'" +
                   studio_.scratch.write("log", "").string() + "'")
    {
    }

    /// Waits until it has.
    [[nodiscard]] bool says(const std::string& words) const
    {
        return eventually([&] { return readFile(studio_.scratch / "log") == Containing{words}; });
    }

    /// As if Ctrl-C were pressed. Returns its status.
    int stop()
    {
        kill(process_.id(), SIGINT);
        return process_.wait();
    }

private:
    Studio studio_;
    BackgroundProcess process_;
};

} // namespace

TEST_CASE_FIXTURE(Studio, "through JACK one array spans two cards, with the samples of a render")
{
    const JackServer server(2);
    JackRecorder firstCard("first", 8);
    JackRecorder secondCard("second", 8);

    const auto scene =
        scratch.writeScene(loopingSound("tone.wav", soundingFrom(formula::direction(20, 20))) +
                           loopingSound("pair.wav", farReaching) +
                           animation("Sound.location", 1, {{-9, 4, 5}, {9, 4, 20}}));
    const ProcessResult result = runOnJack({"play", scene, "--layout", "7.1.4", "--duration", "0.8",
                                            "--latency", "1000", "--device", "jack:first,second"});
    REQUIRE(result.status == 0);
    runScenesound(
        {"render", scene, "--layout", "7.1.4", "--duration", "0.8", "-o", scratch / "out.wav"});

    const std::vector<Signal> rendered = decodeWave(readFile(scratch / "out.wav"));
    std::size_t channel = 0;
    for (const std::vector<Signal>& card : {firstCard.finish(), secondCard.finish()}) {
        const double start = card[0].onset(0.01) - rendered[channel].onset(0.01);
        for (const Signal& port : card) {
            const Signal wanted = channel < 12 ? rendered[channel] : constant(0, 0.8);
            CHECK(port.between(start, start + 0.8).samples == wanted.samples);
            ++channel;
        }
    }
}

TEST_CASE_FIXTURE(Studio, "--test-speakers sounds each in turn, on the port that the layout names")
{
    const JackServer server(2);
    JackRecorder card("card", 3);
    const auto layout = scratch.write("room.json", R"({"speakers": [
        {"name": "left", "azimuth": 30, "port": "card:in_3"},
        {"name": "right", "azimuth": -30, "port": "card:in_1", "trim": -6}]})");

    const ProcessResult result =
        runOnJack({"play", "--test-speakers", "--layout", layout, "--latency", "2500"});
    CHECK(result.status == 0);
    CHECK(result.errors == Containing{"channel 1: left"});
    CHECK(result.errors == Containing{"channel 2: right"});

    const std::vector<Signal> heard = card.finish();
    CHECK(decibels(heard[2].between(0.05, 0.6).rms()) == Near{-20, 1});
    CHECK(decibels(heard[0].between(1.05, 1.6).rms()) == Near{-26, 1});
    CHECK(heard[2].offset(0) < heard[0].onset(0));
    CHECK(heard[1].peak() == 0);
}

TEST_CASE("devices lists those of OpenAL and of JACK")
{
    CHECK(runScenesound({"devices"}).output == Containing{"no server is running"});

    const JackServer server(10);
    CHECK(runOnJack({"devices"}).output == Containing{"system:playback_10"});

    const auto devices = nlohmann::json::parse(runOnJack({"devices", "--json"}).output)["devices"];
    REQUIRE(devices.size() == 3);
    CHECK(devices[0]["name"] == "No Output");
    CHECK(devices[1]["name"] == "jack");
    CHECK(devices[2]["name"] == "jack:system");
    CHECK(devices[2]["ports"].size() == 10);
}

TEST_CASE_FIXTURE(Studio, "where JACK is needed and will not do, play says why")
{
    const auto scene = scratch.writeScene(loopingSound("tone.wav"));
    CHECK(runScenesound({"play", scene, "--layout", "7.1.4"}).errors ==
          Containing{"12 channels need JACK, as OpenAL stops at 8, but no JACK server is running"});

    const JackServer server(2);
    CHECK(runOnJack({"play", scene, "--device", "jack:horn"}).errors ==
          Containing{"no JACK client 'horn' has inputs; there are 'jack', 'jack:system'"});
    CHECK(runOnJack({"play", scene, "--device", "jack:"}).status == 1);

    const auto layout = scratch.write("room.json", R"({"speakers": [
        {"azimuth": 30, "port": "system:playback_2"}, {"azimuth": -30}]})");
    CHECK(runOnJack({"play", scene, "--layout", layout}).errors ==
          Containing{"'speaker 1' and 'speaker 2' would both play on 'system:playback_2'"});
    CHECK(runOnJack({"play", scene, "--device", "jack", "--rate", "44100"}).errors ==
          Containing{"runs at 48000 Hz"});
    CHECK(runOnJack({"play", scene, "--layout", "7.1.4", "--duration", "0.1"}).errors ==
          Containing{"10 of the 12 channels are not connected"});
}

TEST_CASE("a JACK server that vanishes is reported, and is joined again when it is back")
{
    std::optional<JackServer> server(2);
    Performance performance("jack");
    CHECK(JackServer::awaitCable("system:playback_2"));
    REQUIRE(performance.says("playing"));

    server.reset();
    server.emplace(2);
    CHECK(JackServer::awaitCable("system:playback_2"));

    CHECK(performance.says("the JACK server is gone"));
    CHECK(performance.says("the sound device is back"));
    CHECK(performance.stop() == 0);
}

TEST_CASE("a card that is unplugged and plugged in again is connected again")
{
    const JackServer server(2);
    auto card = std::make_unique<JackRecorder>("card", 2);
    Performance performance("jack:card");
    CHECK(JackServer::awaitCable("card:in_2"));
    REQUIRE(performance.says("playing"));

    card.reset();
    card = std::make_unique<JackRecorder>("card", 2);
    CHECK(JackServer::awaitCable("card:in_2"));
    CHECK(performance.says("these JACK ports are back: card:in_1"));
    CHECK(performance.stop() == 0);
}

TEST_SUITE_END();

} // namespace scenesound::core::test
