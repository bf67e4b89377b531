#include "renderer/engine/end_finder.h"
#include "tests/support/graph_studio.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

const std::string oneClick = "AudioClip { url \"click.wav\" } ";

/// Channel n holds 2^n / 100, so that a sum tells which went into it.
std::string steadyChannels(std::size_t count)
{
    std::vector<Signal> channels;
    while (channels.size() < count) {
        channels.push_back(constant(std::exp2(channels.size()) / 100, 0.01));
    }
    return bufferSource(channels, "loop TRUE");
}

std::string echoOf(std::string_view input, double delay, double feedback)
{
    return nodeOver(
        "DEF Sum Gain", "",
        std::string(input) +
            nodeOver("DEF Back Gain", "gain " + toText(feedback),
                     nodeOver("DEF Line Delay", "delayTime " + toText(delay), "USE Sum")));
}

class Channels : public GraphStudio {
public:
    /// In hundredths.
    std::vector<double> levels(std::string_view layout, std::string_view scene)
    {
        settings.mix.layout = layoutNamed(layout).value();
        std::vector<double> heard = steadyGains(scene);
        std::ranges::transform(heard, heard.begin(), [](double gain) { return 50 * gain; });
        return heard;
    }

    /// As the six channels of a destination have it that takes each as it is.
    std::vector<double> mixed(std::size_t from, std::size_t to, const std::string& fields = "")
    {
        const std::string rule = "channelCountMode \"EXPLICIT\" channelCount ";
        std::vector<double> heard = levels(
            "5.1", heardDirectly(nodeOver("Gain", rule + std::to_string(to) + " " + fields,
                                          steadyChannels(from)),
                                 rule + "6 maxChannelCount 6 channelInterpretation \"DISCRETE\""));
        heard.resize(to);
        return heard;
    }
};

} // namespace

TEST_CASE_FIXTURE(Channels, "channels are mixed up and down by Web Audio's rules")
{
    constexpr double q = 1 / std::numbers::sqrt2;
    checkAll(mixed(1, 2), {1, 1});
    checkAll(mixed(1, 4), {1, 1, 0, 0});
    checkAll(mixed(1, 6), {0, 0, 1, 0, 0, 0});
    checkAll(mixed(2, 4), {1, 2, 0, 0});
    checkAll(mixed(2, 6), {1, 2, 0, 0, 0, 0});
    checkAll(mixed(4, 6), {1, 2, 0, 0, 4, 8});
    checkAll(mixed(2, 1), {1.5});
    checkAll(mixed(4, 1), {15.0 / 4});
    checkAll(mixed(6, 1), {3 * q + 4 + 24});
    checkAll(mixed(4, 2), {2.5, 5});
    checkAll(mixed(6, 2), {1 + 20 * q, 2 + 36 * q});
    checkAll(mixed(6, 4), {1 + 4 * q, 2 + 4 * q, 16, 32});
    checkAll(mixed(3, 2), {1, 2});
    checkAll(mixed(1, 2, "channelInterpretation \"DISCRETE\""), {1, 0});
    checkAll(mixed(6, 2, "channelInterpretation \"DISCRETE\""), {1, 2});
    checkAll(mixed(4, 2, "channelCountMode \"CLAMPED-MAX\""), {2.5, 5});
    checkAll(mixed(1, 2, "channelCountMode \"CLAMPED_MAX\""), {1, 0});
}

TEST_CASE_FIXTURE(Channels, "a destination fits its signal to the layout")
{
    constexpr double q = 1 / std::numbers::sqrt2;
    checkAll(levels("stereo", heardDirectly(steadyChannels(1), "gain 3")), {3, 3});
    checkAll(levels("mono", heardDirectly(steadyChannels(2))), {1.5});
    checkAll(levels("binaural", heardDirectly(steadyChannels(2))), {1, 2});
    checkAll(levels("stereo", heardDirectly(steadyChannels(2), "maxChannelCount 1")), {1.5, 1.5});
    checkAll(levels("5.1", heardDirectly(steadyChannels(6))), {1 + 20 * q, 2 + 36 * q, 0, 0, 0, 0});
    checkAll(levels("5.1", heardDirectly(steadyChannels(6), "maxChannelCount 6")),
             {1, 2, 4, 8, 16, 32});
    checkAll(levels("5.1", heardDirectly(steadyChannels(1), "maxChannelCount 6")),
             {0, 0, 1, 0, 0, 0});
    checkAll(levels("5.1", heardDirectly(steadyChannels(3), "maxChannelCount 6")),
             {1, 2, 4, 0, 0, 0});
    checkAll(levels("stereo", heardDirectly(steadyChannels(2), "enabled FALSE")), {0, 0});
    checkAll(levels("stereo", nodeOver("StreamAudioDestination", "", steadyChannels(2))), {1, 2});
}

TEST_CASE_FIXTURE(Channels, "channels are split, picked and merged")
{
    checkAll(levels("stereo", heardDirectly(nodeOver("ChannelSelector", "channelSelection 2",
                                                     steadyChannels(4)))),
             {4, 4});
    checkAll(levels("stereo", heardDirectly(nodeOver("ChannelMerger", "",
                                                     steadyChannels(4) + steadyChannels(1)))),
             {15.0 / 4, 1});
    checkAll(
        levels("stereo",
               heardDirectly("ChannelMerger { children [DEF B Gain { gain 3 } DEF A Gain {}] }") +
                   nodeOver("ChannelSplitter", "outputs [USE A USE B Gain {}]", steadyChannels(2))),
        {6, 1});

    // A Sound among the outputs stands where the splitter does.
    checkAll(levels("stereo",
                    "Transform { translation 0 0 10 children " +
                        nodeOver("ChannelSplitter",
                                 "outputs [Sound { location 1 0 0 } Sound { location -1 0 0 }]",
                                 steadyChannels(2)) +
                        "}"),
             {2, 1});
}

TEST_CASE_FIXTURE(GraphStudio, "a USEd node is computed once, for all that it feeds")
{
    // Each level doubles the ways from the source to the output.
    std::string graph = nodeOver("DEF N0 Gain", "", oscillator(1000));
    for (int level = 1; level <= 60; ++level) {
        graph += "USE N" + std::to_string(level - 1);
        graph = nodeOver("DEF N" + std::to_string(level) + " Gain", "gain 0.5", graph);
    }
    CHECK(render(heardDirectly(graph), 0.05).largestDifference(sine(1000, 0.05)) < 1e-5);
    CHECK(warnings.empty());
}

TEST_CASE_FIXTURE(GraphStudio, "a graph may lie within prototypes")
{
    const Signal heard = render(R"(
        PROTO Echo [ field MFNode input [] field SFTime time 0 ] {
            DEF Sum Gain { children [ Gain { children IS input }
                Gain { gain 0.5 children Delay { delayTime IS time children USE Sum } } ] } }
        )" + heardDirectly("Echo { time 0.1 input " + oneClick + "}"),
                                0.3);
    checkAll({heard.at(0), heard.at(0.1), heard.at(0.2)}, {0.5, 0.25, 0.125});
    CHECK(warnings.empty());
}

TEST_CASE_FIXTURE(GraphStudio,
                  "echoes come at their exact times, and the render waits for the last")
{
    const Signal heard = render(heardDirectly(echoOf(oneClick, 0.2, 0.5)), {});
    for (int echo = 0; echo < 12; ++echo) {
        CHECK(heard.at(0.2 * echo) == Near{0.5 * std::pow(0.5, echo), 1e-9});
    }
    CHECK(heard.duration() == Near{3.2, 0.3});

    // Within a loop, a Delay takes a quantum at the least.
    CHECK(render(heardDirectly(echoOf(oneClick, 0, 0.5)), 0.1).samples[128] == 0.25F);

    settings.loopLimit = usualLoopLimit;
    settings.mix.format.rate = 8000;
    CHECK(render(heardDirectly(echoOf(oneClick, 0.5, 1)), {}).duration() == usualLoopLimit);
}

TEST_CASE_FIXTURE(GraphStudio,
                  "a cycle without a Delay is muted with a warning, and the rest plays")
{
    const std::string cycle =
        nodeOver("DEF Loop Gain", "", oscillator(300) + "BiquadFilter { children USE Loop }");
    const Signal heard = render(heardDirectly(cycle + oscillator(1000)), 0.1);
    CHECK(heard.largestDifference(sine(1000, 0.1)) < 1e-5);
    CHECK(warnings == Containing{"Gain 'Loop' is in a cycle without a Delay, and is muted"});
    CHECK(inspect(heardDirectly(cycle)).at(0).reason == Containing{"cycle without a Delay"});
}

TEST_CASE_FIXTURE(GraphStudio, "what runs away stays finite, and silences nothing else")
{
    settings.mix.hasLimiter = true;
    for (const std::string& runaway :
         {echoOf(oscillator(300), 0.01, 1.5), echoOf(oscillator(300), 0.01, 1e30),
          nodeOver("BiquadFilter", "frequency 3000 qualityFactor 1e6", oscillator(3000)),
          nodeOver("Convolver", "buffer [3e38 3e38]", oscillator(300, "gain 100")),
          nodeOver("WaveShaper", "curve [-3e38 3e38] oversample \"2X\"", oscillator(300))}) {
        CAPTURE(runaway);
        const Signal heard =
            render(heardDirectly(nodeOver("Gain", "gain 0.5", runaway) + oscillator(1000)), 2.5);
        CHECK(
            std::ranges::all_of(heard.samples, [](float sample) { return std::abs(sample) <= 1; }));
        CHECK(heard.between(2.3, 2.5).amplitudeAt(1000) == gainOf(0.5, 0.1));
        CHECK(warnings == Containing{"has run away, so it is muted"});
    }

    // Once the loop is mended it works again.
    send("1.5:Back.gain=0.5");
    const Signal mended = render(heardDirectly(echoOf(oscillator(300, "gain 0.2"), 0.01, 2)), 2);
    CHECK(mended.between(1.8, 2).amplitudeAt(300) == gainOf(0.4));
}

TEST_CASE_FIXTURE(GraphStudio, "the graph is rewired as it plays, without a click")
{
    settings.mix.layout = StereoOutput();
    const std::string scene =
        heardDirectly(
            "DEF Bus Gain { children DEF Low OscillatorSource { frequency 200 gain 0.5 } }") +
        "DEF Shelf Group { children DEF Half Gain { gain 0.5 children USE Low } }";
    send("0.2:Bus.children=[USE Half]");
    send("0.4:Bus.children=[USE Half OscillatorSource { frequency 300 gain 0.25 }]");
    send("0.6:Bus.children=[ChannelMerger { children [USE Low USE Half] }]");
    send("0.8:Out.children=[]");

    for (const std::size_t frames : {64U, 256U, 2048U}) {
        CAPTURE(frames);
        settings.mix.format.frames = frames;
        const std::vector<Signal> heard = renderChannels(scene, 1);
        const auto amplitude = [&](std::size_t side, double start, double frequency) {
            return heard[side].between(start, start + 0.1).amplitudeAt(frequency);
        };
        checkAll({amplitude(0, 0.05, 200), amplitude(0, 0.25, 200), amplitude(0, 0.45, 300),
                  amplitude(0, 0.65, 200), amplitude(1, 0.65, 200), amplitude(0, 0.88, 200)},
                 {0.5, 0.25, 0.25, 0.5, 0.25, 0}, 1e-3);
        CHECK(heard[0].between(0.05, 1).clickLevel() < noClick);
    }
}

TEST_CASE_FIXTURE(GraphStudio, "two nodes change their order without a click")
{
    send("0.2:First.children=[USE Second]");
    send("0.2:Second.children=[USE Osc]");
    send("0.2:Out.children=[USE First]");
    const Signal heard =
        render(heardDirectly(nodeOver("DEF Second Gain", "",
                                      nodeOver("DEF First Gain", "", oscillator(200)))),
               0.3);
    CHECK(heard.between(0.1, 0.3).clickLevel() < noClick);
    CHECK(heard.largestDifference(sine(200, 0.3)) < 0.02 * 0.5);
}

TEST_CASE_FIXTURE(GraphStudio, "a tail rings on when its input is taken away or others are added")
{
    send("0.1:It.children=[]");
    send("0.2:Out.children=[USE It Gain {}]");
    const Signal heard = through("Delay", "delayTime 0.4", oneClick, {});
    CHECK(heard.at(0.4) == 0.5F);
}

TEST_CASE_FIXTURE(GraphStudio, "echoes and reverberation go on when an input brings more channels")
{
    settings.mix.layout = StereoOutput();
    send("0.3:In.children=[ChannelMerger { children [Gain {} Gain {}] }]");
    const std::string input = nodeOver("DEF In Gain", "", oneClick);

    const Signal echoes = render(heardDirectly(echoOf(input, 0.2, 0.5)), 0.9);
    checkAll({echoes.at(0.2), echoes.at(0.4), echoes.at(0.6), echoes.at(0.8)},
             {0.25, 0.125, 0.0625, 0.03125});

    const Signal room =
        through("Convolver", "buffer " + floatsOf({sine(200, 0.6, 48000, 1)}), input, {});
    CHECK(room.duration() > 0.6);
    CHECK(room.largestDifference(sine(200, 0.6)) < 1e-5);
}

TEST_CASE_FIXTURE(GraphStudio, "a graph that needs too much memory is refused, by the limit's name")
{
    settings.world.limits.graphMebibytes = 100;
    std::string delays;
    for (int count = 0; count < 1000; ++count) {
        delays += "Delay { maxDelayTime 100 } ";
    }
    CHECK(errorOf([&] { render(heardDirectly(delays), 0.1); }) ==
          Containing{"limit of 100 MiB (--max-graph-memory)"});
}

} // namespace scenesound::core::test
