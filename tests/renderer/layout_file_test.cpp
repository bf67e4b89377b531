#include "renderer/layout/layout_file.h"
#include "tests/support/formulas.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

namespace scenesound::core::test {

namespace {

class RoomStudio : public Studio {
public:
    void useSpeakers(const std::string& speakers)
    {
        useFile(R"({"speakers": [)" + speakers + "]}");
    }

    void useFile(const std::string& text)
    {
        settings.mix.layout = SpeakerOutput{readLayoutFile(scratch.write("room.json", text))};
    }

    std::vector<double> gainsFrom(const Vector3& direction)
    {
        return steadyGains(loopingSound("steady.wav", soundingFrom(direction)));
    }
};

std::string ringOfSpeakers(int count)
{
    std::string speakers;
    for (int index = 0; index < count; ++index) {
        speakers += (index > 0 ? "," : "") + (R"({"azimuth": )" + std::to_string(5 * index) + "}");
    }
    return speakers;
}

} // namespace

TEST_CASE_FIXTURE(RoomStudio, "a layout file of version 1 is read whole")
{
    useFile(R"(// Every key that the format has.
        {"version": 1, "name": "Lab", "comment": "", "speakers": [
            {"name": "door", "azimuth": 60, "elevation": 20, "channel": 6, "port": "card:in_1"},
            {"direction": [3, 0, 0], "distance": 2, "trim": -6, "comment": "by the window"},
            {"position": [0, 0, 4], "channel": 1},
            {"lfe": true}]})");

    checkAll(gainsFrom(formula::direction(60, 20)), {0, 0, 0, 0, 0, 1});
    checkAll(gainsFrom({1, 0, 0}), {0, std::pow(10, -6.0 / 20) * 2 / 4, 0, 0, 0, 0});
    checkAll(gainsFrom({0, 0, 1}), {1, 0, 0, 0, 0, 0});

    const OutputChannels channels = channelsOf(settings.mix.layout);
    CHECK(channels.names ==
          std::vector<std::string>{"speaker 3", "speaker 2", "", "speaker 4", "", "door"});
    CHECK(channels.ports.at(5) == "card:in_1");
    CHECK(channels.purposes.at(3) == Speaker::LowFrequency);
}

TEST_CASE_FIXTURE(RoomStudio, "from near and far loudspeakers, sound arrives together and as loud")
{
    useSpeakers(R"({"azimuth": 30, "distance": 1.5}, {"azimuth": -30, "distance": 4})");
    settings.mix.propagation.hasDelay = false;
    for (const double rate : {44100, 96000}) {
        settings.mix.format.rate = rate;
        const std::vector<Signal> fed =
            renderChannels(loopingSound("click.wav", soundingFrom(formula::direction(0))), 0.1);
        CHECK(fed[0].timeOfPeak() + 1.5 / formula::speedOfSound ==
              Near{fed[1].timeOfPeak() + 4 / formula::speedOfSound, 0.5 / rate});
        CHECK(fed[0].peak() / 1.5 == gainOf(fed[1].peak() / 4, 0.001));
    }
}

TEST_CASE_FIXTURE(RoomStudio, "a render without a duration waits for the most delayed loudspeaker")
{
    useSpeakers(R"({"azimuth": 30, "distance": 1}, {"azimuth": -30, "distance": 100})");
    send("0:Clip.startTime=now");
    const Signal fed =
        render(waitingSound("steady.wav", soundingFrom(formula::direction(30))), std::nullopt);
    CHECK(fed.offset(0.002) - fed.onset(0.002) == Near{0.25, 0.005});
}

TEST_CASE_FIXTURE(RoomStudio, "two subwoofers share the LFE channel")
{
    useSpeakers(R"({"azimuth": 0}, {"lfe": true}, {"lfe": true})");
    scratch.write("lfe.wav", encodeWave({constant(0, 0.1), constant(0.5, 0.1)}, 0xC));
    checkAll(steadyGains(loopingSound("lfe.wav", ambient)),
             {0, std::sqrt(0.5) / 2, std::sqrt(0.5) / 2});
}

TEST_CASE_FIXTURE(RoomStudio, "a layout may have 64 loudspeakers")
{
    useSpeakers(ringOfSpeakers(64));
    CHECK(gainsFrom(formula::direction(315)).at(63) == Near{1});
}

TEST_CASE_FIXTURE(RoomStudio, "a faulty loudspeaker is an error that names it and the cause")
{
    const std::vector<std::pair<std::string, std::string>> faults{
        {R"("azimuth": "left")", "'azimuth' must be a number"},
        {R"("elevation": 91)", "'elevation' must be a number from -90 to 90"},
        {R"("azimut": 9)", "the key 'azimut' is not one of"},
        {R"("trim": 0)", "it needs just one of"},
        {R"("azimuth": 9, "position": [1, 0, 0])", "it needs just one of"},
        {R"("position": [1, 0])", "'position' must be three numbers"},
        {R"("position": [1, 0, 0], "distance": 1)", "its 'position' gives its distance"},
        {R"("direction": [0, 0, 0])", "'direction' must be somewhere away from the listener"},
        {R"("azimuth": 9, "distance": -1)", "'distance' must be a number from 0.01"},
        {R"("azimuth": 9, "channel": 0)", "'channel' must be a number from 1 to 64"},
        {R"("azimuth": 9, "channel": 2.5)", "'channel' must be a whole number"},
        {R"("azimuth": 9, "channel": 1)", "its channel, 1, is that of speaker 1"},
        {R"("azimuth": -330)", "it stands in the same direction as speaker 1"},
        {R"("lfe": 1)", "'lfe' must be true or false"}};

    for (const auto& fault : faults) {
        CHECK(errorOf([&] {
                  useSpeakers(R"({"azimuth": 30}, {"name": "rear", )" + fault.first + "}");
              }) == Containing{"room.json: error: speaker 2 ('rear'): " + fault.second});
    }
}

TEST_CASE_FIXTURE(RoomStudio, "a file that is no layout is an error that says why")
{
    const std::vector<std::pair<std::string, std::string>> faults{
        {"", "is not JSON"},
        {"{\n\"speakers\": [}", "line 2"},
        {"[]", "a layout must look like"},
        {std::string(10000, '['), "nested too deeply"},
        {R"({"speakers": []})", "at least one speaker"},
        {R"({"speakers": [30]})", "speaker 1: it must be an object"},
        {R"({"speakers": [{"azimuth": 1, "azimuth": 2}]})", "speaker 1: 'azimuth' is given twice"},
        {R"({"version": 2, "speakers": []})", "'version' must be 1"},
        {R"({"speakers": [)" + ringOfSpeakers(65) + "]}", "speaker 65: a layout has at most 64"}};

    for (const auto& fault : faults) {
        CHECK(errorOf([&] { useFile(fault.first); }) == Containing{fault.second});
    }
    CHECK(errorOf([&] { readLayoutFile(scratch / "none.json"); }) == Containing{"No such file"});
}

} // namespace scenesound::core::test
