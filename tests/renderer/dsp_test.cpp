#include "renderer/dsp/limiter.h"
#include "tests/support/studio.h"

#include <algorithm>

namespace scenesound::core::test {

namespace {

Signal resampledTone(Studio& studio, double frequency, double rate, const std::string& pitch)
{
    studio.scratch.writeWave("test.wav", {sine(frequency, 0.5, rate)});
    return studio.render(waitingSound("test.wav", ambient, "loop TRUE pitch " + pitch), 0.3)
        .between(0.05, 0.3);
}

Signal limited(Signal signal)
{
    Limiter limiter(signal.rate, 1);
    signal.samples.resize(signal.samples.size() + limiter.latency());
    limiter.process(signal.samples);
    return signal.between(static_cast<double>(limiter.latency()) / signal.rate, signal.duration());
}

} // namespace

TEST_CASE_FIXTURE(Studio, "from 44.1 to 48 kHz at pitch 1.05, spurs and noise are under -85 dB and "
                          "the response is flat to 15 kHz")
{
    for (const double frequency : {100, 1000, 5000, 10000, 12000, 14000, 15000}) {
        CAPTURE(frequency);
        const Signal heard = resampledTone(*this, frequency, 44100, "1.05");
        CHECK(heard.amplitudeAt(frequency * 1.05) == gainOf(0.5, 0.01));
        CHECK(decibels(heard.residualBeside(frequency * 1.05) / heard.rms()) < -85);
    }
}

TEST_CASE_FIXTURE(Studio, "at pitch 2, aliases are under -70 dB and what fits is kept")
{
    for (const double frequency : {12010, 12500, 13000, 15000, 18000, 21000}) {
        CAPTURE(frequency);
        CHECK(decibels(resampledTone(*this, frequency, 44100, "2").peak() / 0.5) < -70);
    }
    CHECK(resampledTone(*this, 7500, 44100, "2").amplitudeAt(15000) == gainOf(0.5));
}

TEST_CASE_FIXTURE(Studio, "clips of any rate are clean at any output rate")
{
    for (const double outputRate : {8000, 44100, 192000}) {
        settings.mix.format.rate = outputRate;
        for (const double clipRate : {2000, 11024, 48000, 384000}) {
            const Signal heard = resampledTone(*this, 600, clipRate, "1");
            CHECK(heard.amplitudeAt(600) == gainOf(0.5));
            CHECK(decibels(heard.residualBeside(600) / heard.rms()) < -85);
        }
    }
}

TEST_CASE_FIXTURE(Studio, "a pitch that glides from one resampler to the next does not click")
{
    placeListener(3, 0, 0);
    const Signal heard = render(loopingSound("tone.wav", farReaching) +
                                    animation("Sound.location", 2, {{0, 0, -100}, {0, 0, 100}}),
                                1.5);
    CHECK(decibels(heard.between(0.5, 1.5).clickLevel() / 0.5) < -60);
}

TEST_CASE("the limiter leaves a signal within full scale untouched")
{
    Signal signal = noise(0.2, 48000, 3);
    signal.samples[100] = 1;
    signal.samples[200] = -1;
    CHECK(limited(signal).samples == signal.samples);
}

TEST_CASE("the limiter turns a loud tone down without distorting it, and then lets go")
{
    Signal signal = sine(100, 2);
    std::ranges::copy(sine(100, 0.5, 48000, 8).samples, signal.samples.begin() + 4800);
    const Signal result = limited(signal);

    CHECK(result.peak() == Near{1, 1e-6});
    CHECK(result.between(0.2, 0.5).residualBeside(100) < 1e-5);
    CHECK(result.between(1.5, 2).samples == signal.between(1.5, 2).samples);
}

TEST_CASE("the limiter sees a lone peak coming, and need not clip it")
{
    Signal signal = constant(0.5, 0.1);
    signal.samples[2400] = 10;
    const Signal result = limited(signal);
    CHECK(result.samples[2400] == Near{1, 1e-6});
    CHECK(result.samples[2401] == Near{0.05, 1e-6});
    CHECK(result.samples[2399] == Near{0.05, 0.005});
}

TEST_CASE_FIXTURE(Studio, "the output is limited unless that is switched off")
{
    const std::string loud = waitingSound("steady.wav", ambient, "loop TRUE gain 6");
    CHECK(render(loud, 0.1).peak() == Near{1, 1e-6});
    settings.mix.hasLimiter = false;
    CHECK(render(loud, 0.1).peak() == 3);
}

} // namespace scenesound::core::test
