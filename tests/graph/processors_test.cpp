#include "tests/support/graph_studio.h"

#include <complex>
#include <iomanip>
#include <numbers>
#include <sstream>

namespace scenesound::core::test {

namespace {

const std::string unitImpulse = "AudioClip { url \"click.wav\" gain 2 }";

/// Web Audio's coefficients: b0, b1, b2, a0, a1, a2.
std::array<double, 6> biquadOf(const std::string& type, double frequency, double q, double gain)
{
    const double w = 2 * std::numbers::pi * frequency / 48000;
    const double c = std::cos(w);
    const double a = std::sqrt(gain);
    const double u = std::sin(w) / (2 * q);
    const double v = std::sin(w) / (2 * std::pow(10, q / 20));
    const double h = std::sin(w) * std::sqrt(2 * a);
    const double p = a + 1;
    const double m = a - 1;

    const std::map<std::string, std::array<double, 6>> table{
        {"LOWPASS", {(1 - c) / 2, 1 - c, (1 - c) / 2, 1 + v, -2 * c, 1 - v}},
        {"HIGHPASS", {(1 + c) / 2, -1 - c, (1 + c) / 2, 1 + v, -2 * c, 1 - v}},
        {"BANDPASS", {u, 0, -u, 1 + u, -2 * c, 1 - u}},
        {"NOTCH", {1, -2 * c, 1, 1 + u, -2 * c, 1 - u}},
        {"ALLPASS", {1 - u, -2 * c, 1 + u, 1 + u, -2 * c, 1 - u}},
        {"PEAKING", {1 + u * a, -2 * c, 1 - u * a, 1 + u / a, -2 * c, 1 - u / a}},
        {"LOWSHELF",
         {a * (p - m * c + h), 2 * a * (m - p * c), a * (p - m * c - h), p + m * c + h,
          -2 * (m + p * c), p + m * c - h}},
        {"HIGHSHELF",
         {a * (p + m * c + h), -2 * a * (m + p * c), a * (p + m * c - h), p - m * c + h,
          2 * (m - p * c), p - m * c - h}},
    };
    return table.at(type);
}

template <typename Taps>
std::complex<double> responseOf(const Taps& taps, double frequency)
{
    const std::complex<double> turn = std::polar(1.0, -2 * std::numbers::pi * frequency / 48000);
    std::complex<double> sum = 0;
    std::complex<double> phasor = 1;
    for (const double tap : taps) {
        sum += tap * phasor;
        phasor *= turn;
    }
    return sum;
}

/// At every 37th frame, the largest difference from the direct sum.
double errorOfConvolution(const Signal& heard,
                          const std::vector<std::pair<Signal, Signal>>& inputsAndResponses)
{
    double largest = 0;
    for (std::size_t frame = 0; frame < heard.samples.size(); frame += 37) {
        double sum = 0;
        for (const auto& [input, response] : inputsAndResponses) {
            for (std::size_t index = 0; index <= std::min(frame, input.samples.size() - 1);
                 ++index) {
                if (frame - index < response.samples.size()) {
                    sum += double{input.samples[index]} * response.samples[frame - index];
                }
            }
        }
        largest = std::max(largest, std::abs(heard.samples[frame] - sum));
    }
    return largest;
}

Signal fadingNoise(double duration, unsigned seed)
{
    Signal response = noise(duration, 48000, seed);
    for (float gain = 0.1F; float& sample : response.samples) {
        sample *= gain;
        gain *= 0.9999F;
    }
    return response;
}

} // namespace

TEST_CASE_FIXTURE(GraphStudio, "each filter has the response of Web Audio's biquad, phase and all")
{
    for (const std::string type : {"LOWPASS", "HIGHPASS", "BANDPASS", "NOTCH", "ALLPASS", "PEAKING",
                                   "LOWSHELF", "HIGHSHELF"}) {
        for (const auto& setting : {std::pair(200, 0.7), std::pair(6000, 12.0)}) {
            INFO(type, " at ", setting.first);
            const bool boosts = type == "PEAKING" || type.ends_with("SHELF");
            const Signal heard =
                through("BiquadFilter",
                        "type \"" + type + "\" detune 1200 frequency " + toText(setting.first) +
                            " qualityFactor " + toText(setting.second) + (boosts ? " gain 4" : ""),
                        unitImpulse, 0.1);

            const auto biquad = biquadOf(type, 2 * setting.first, setting.second, 4);
            for (const double frequency : {100.0, 390.0, 1500.0, 11000.0, 19000.0}) {
                const auto expected = responseOf(std::span(biquad).first(3), frequency) /
                                      responseOf(std::span(biquad).last(3), frequency);
                const auto measured = responseOf(heard.samples, frequency);
                CHECK(std::abs(measured - expected) < 1e-3 * std::abs(expected) + 1e-5);
            }
        }
    }
}

TEST_CASE_FIXTURE(GraphStudio, "a filter takes the ends of its ranges")
{
    const auto gainWith = [&](const std::string& fields) {
        return through("BiquadFilter", fields, oscillator(1000), 0.2)
                   .between(0.1, 0.2)
                   .amplitudeAt(1000) /
               0.5;
    };
    CHECK(gainWith("frequency 1e9") == gainOf(1));
    CHECK(gainWith("frequency 0") < 1e-6);
    CHECK(gainWith("type \"HIGHPASS\" frequency 0") == gainOf(1));
    CHECK(gainWith("type \"BANDPASS\" qualityFactor 0") == gainOf(1));
    CHECK(gainWith("type \"ALLPASS\" qualityFactor -3") == gainOf(1));
    CHECK(gainWith("type \"allpass\" gain 0.5") == gainOf(0.5));
    CHECK(warnings.empty());
    CHECK(gainWith("type \"WAH\" frequency 20000") == gainOf(1));
    CHECK(warnings == Containing{"type 'WAH' is none of LOWPASS, HIGHPASS"});
}

TEST_CASE_FIXTURE(GraphStudio, "a low-pass that is closed all the way comes to silence")
{
    send("0.101:It.frequency=0");
    const Signal heard = through("BiquadFilter", "", oscillator(200, "stopTime 0.5"), {});
    CHECK(heard.between(0.3, 0.5).peak() < 1e-5);
    CHECK(heard.duration() < 0.6);
}

TEST_CASE_FIXTURE(GraphStudio, "a Delay is exact for whole frames, and close between them")
{
    const Signal heard = through("Delay", "delayTime 0.75", unitImpulse, {});
    CHECK(heard.at(0.75) == 1);
    CHECK(heard.rms() * std::sqrt(heard.samples.size()) == Near{1});

    for (const double frames : {0.0, 0.4, 7.3, 18.5, 1000.25}) {
        CAPTURE(frames);
        const double delay = frames / 48000;
        const Signal expected = sampled(
            [&](double time) { return 0.5 * std::sin(2000 * std::numbers::pi * (time - delay)); },
            0.1);
        std::ostringstream field;
        field << "delayTime " << std::setprecision(12) << delay;
        CHECK(through("Delay", field.str(), oscillator(1000), 0.1)
                  .between(0.05, 0.1)
                  .largestDifference(expected.between(0.05, 0.1)) < 2e-5);
    }

    CHECK(through("Delay", "delayTime 3 maxDelayTime 0.25", unitImpulse, {}).timeOfPeak() == 0.25);
    CHECK(warnings == Containing{"above its maxDelayTime"});
}

TEST_CASE_FIXTURE(GraphStudio, "a Convolver gives the direct sum, with no latency, to its very end")
{
    settings.mix.layout = StereoOutput();
    const std::vector<Signal> input{noise(0.1, 48000, 1), noise(0.1, 48000, 2)};
    const std::vector<Signal> all{fadingNoise(0.6, 3), fadingNoise(0.6, 4), fadingNoise(0.6, 5),
                                  fadingNoise(0.6, 6)};
    const auto convolved = [&](std::ptrdiff_t count) {
        const std::string fields = "numberOfChannels " + std::to_string(count) + " buffer " +
                                   floatsOf({all.begin(), all.begin() + count});
        return renderChannels(heardDirectly(nodeOver("Convolver", fields, bufferSource(input))),
                              {});
    };

    CHECK(errorOfConvolution(convolved(1)[1], {{input[1], all[0]}}) < 2e-6);
    CHECK(errorOfConvolution(convolved(2)[1], {{input[1], all[1]}}) < 2e-6);

    const std::vector<Signal> heard = convolved(4);
    CHECK(errorOfConvolution(heard[0], {{input[0], all[0]}, {input[1], all[2]}}) < 2e-6);
    CHECK(errorOfConvolution(heard[1], {{input[0], all[1]}, {input[1], all[3]}}) < 2e-6);
    CHECK(heard[0].duration() == Near{0.73, 0.03});

    const Signal normalized =
        through("Convolver", "normalize TRUE buffer [0 3 4 0]", unitImpulse, 0.01);
    CHECK(normalized.samples[2] == gainOf(4 * 0.00125 * (44100.0 / 48000) / 2.5));
}

TEST_CASE_FIXTURE(GraphStudio, "a compressor follows its curve, 6 ms late, with make-up gain")
{
    // Above the knee the curve is a line of slope 1/4 through the knee's middle, at -25 dB.
    const std::string fields = "threshold -30 knee 10 ratio 4 attack 0.02 release 0.1";
    const double makeUp = 0.6 * 25 * 0.75;
    for (const auto& levels : {std::pair(-40.0, -40.0), {-20, -23.75}, {0, -18.75}}) {
        const std::string input =
            oscillator(1000, "gain " + std::to_string(std::pow(10, levels.first / 20)));
        const Signal heard = through("DynamicsCompressor", fields, input, 0.2);
        CHECK(decibels(heard.between(0.1, 0.2).amplitudeAt(1000)) ==
              Near{levels.second + makeUp, 0.05});
        CHECK(heard.onset(1e-5) == Near{0.006, 1e-4});
    }

    // Ten decibels take the attack one way, and the release the other.
    send("0.2:Level.gain=0.02");
    const Signal heard =
        through("DynamicsCompressor", fields,
                nodeOver("DEF Level Gain", "gain 2", loopingClip("steady.wav")), 0.5);
    CHECK(decibels(heard.at(0.01) / heard.at(0.03)) == Near{10, 0.05});
    CHECK(decibels(heard.at(0.35) / heard.at(0.25)) == Near{10, 0.05});
}

TEST_CASE_FIXTURE(GraphStudio, "a compressor goes to a lower threshold without a burst")
{
    send("0.1:It.threshold=-100");
    CHECK(through("DynamicsCompressor", "threshold 0", oscillator(1000), 0.2).peak() < 0.7);
}

TEST_CASE_FIXTURE(GraphStudio, "a WaveShaper reads its curve, and holds its ends")
{
    const Signal input = sampled([](double time) { return 40 * time - 2; }, 0.1);
    const Signal expected = sampled(
        [](double time) {
            const double x = std::clamp(40 * time - 2, -1.0, 1.0);
            return x < 0 ? 0.25 + 0.75 * x : 0.25 - 0.125 * x;
        },
        0.1);
    CHECK(through("WaveShaper", "curve [-0.5 0.25 0.125]", bufferSource({input}), 0.1)
              .largestDifference(expected) < 1e-6);
    CHECK(through("WaveShaper", "", bufferSource({input}), 0.1).largestDifference(input) == 0);
}

TEST_CASE_FIXTURE(GraphStudio, "oversampling keeps a WaveShaper's harmonics from folding back")
{
    // The cube of a sine has three quarters of it, and a quarter of its third harmonic.
    const Signal cube = sampled([](double time) { return std::pow(time - 1, 3); }, 2.0005, 2000);
    const auto shaped = [&](const std::string& factor) {
        return through("WaveShaper", "oversample \"" + factor + "\" curve " + floatsOf({cube}),
                       oscillator(11000, "gain 1"), 0.2)
            .between(0.05, 0.2);
    };

    CHECK(shaped("NONE").amplitudeAt(48000 - 33000) == gainOf(0.25));
    for (const std::string factor : {"2X", "4X"}) {
        CHECK(shaped(factor).amplitudeAt(11000) == gainOf(0.75));
        CHECK(decibels(shaped(factor).amplitudeAt(48000 - 33000)) < -95);
    }
}

TEST_CASE_FIXTURE(GraphStudio, "no change of a processor's fields clicks, and each takes effect")
{
    struct Change {
        std::string type;
        std::string fields;
        std::string event;
        double gainAfter;
    };
    const std::vector<Change> changes{
        {"Gain", "", "gain=-0.5", 0.5},
        {"Gain", "gain 0.1", "enabled=FALSE", 1},
        {"Delay", "delayTime 0.01", "delayTime=0.0523", 1},
        {"Delay", "delayTime 0.01", "delayTime=0.0103", 1},
        {"Delay", "delayTime 0.03", "maxDelayTime=2", 1},
        {"BiquadFilter", "frequency 20", "frequency=20000", 1},
        {"BiquadFilter", "frequency 20000", "frequency=210", std::pow(10, 0.05)},
        {"BiquadFilter", "frequency 210", "type=\"BANDPASS\"", 1},
        {"Convolver", "buffer [1]", "buffer=[0 0 -0.25]", 0.25},
        {"WaveShaper", "curve [-1 1]", "curve=[0 1]", 0.5},
        {"WaveShaper", "curve [-1 1]", "oversample=\"4X\"", 1},
        {"DynamicsCompressor", "release 0.01", "ratio=1", 1},
        {"ChannelSelector", "", "channelSelection=1", 0},
    };

    for (const Change& change : changes) {
        INFO(change.type, " gets ", change.event);
        settings.world.events = {EventRequest::parse("0.2011:It." + change.event)};
        const Signal heard = through(change.type, change.fields, oscillator(210), 0.4);
        CHECK(heard.between(0.1, 0.4).clickLevel() < noClick);
        CHECK(heard.between(0.3, 0.4).amplitudeAt(210) / 0.5 == Near{change.gainAfter, 0.002});
    }
}

} // namespace scenesound::core::test
