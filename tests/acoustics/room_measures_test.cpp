#include "renderer/impulse/octave_filter.h"
#include "renderer/impulse/room_measures.h"
#include "tests/support/checks.h"

#include <numbers>

namespace scenesound::core::test {

namespace {

/// It holds the octaves up to 2 kHz.
constexpr double measuredRate = 8000;
constexpr std::size_t bandOf1000 = 4;

double envelopeOfDecay(double time, double reverberationTime)
{
    return time < 0 ? 0 : std::pow(10, -3 * time / reverberationTime);
}

Signal decayingTone(double frequency, double reverberationTime, double duration, double start = 0,
                    double rate = measuredRate)
{
    return sampled(
        [=](double time) {
            return envelopeOfDecay(time - start, reverberationTime) *
                   std::cos(2 * std::numbers::pi * frequency * (time - start));
        },
        duration, rate);
}

/// Of an exponential decay, in decibels.
double clarityOfDecay(double reverberationTime)
{
    return 10 * std::log10(std::pow(10, 6 * 0.08 / reverberationTime) - 1);
}

/// Clicks, each of a time and a height.
Signal trainOfClicks(const std::vector<std::pair<double, float>>& clicks)
{
    Signal signal = constant(0, 0.3, measuredRate);
    for (const auto& [time, height] : clicks) {
        signal.samples.at(static_cast<std::size_t>(time * measuredRate)) = height;
    }
    return signal;
}

RoomMeasures measuresOfSignal(const Signal& signal)
{
    return measureRoom(std::array{signal.samples}, signal.rate);
}

/// NaN, which is near nothing, for a figure that is left out.
double figureOrNan(const std::optional<double>& figure)
{
    return figure.value_or(std::nan(""));
}

} // namespace

TEST_CASE("an octave filter has Butterworth's response, and rings only before a click")
{
    const OctaveFilter filter(1000, 48000);
    const auto warped = [](double frequency) {
        return std::tan(std::numbers::pi * frequency / 48000);
    };
    const double lower = warped(1000 / std::numbers::sqrt2);
    const double upper = warped(1000 * std::numbers::sqrt2);

    for (const double frequency : {250, 500, 707, 1000, 1414, 2000, 4000}) {
        const double detuning =
            (warped(frequency) - lower * upper / warped(frequency)) / (upper - lower);
        const Signal passed{filter.apply(sine(frequency, 0.1, 48000, 1).samples)};
        CHECK(passed.between(0.02, 0.08).amplitudeAt(frequency) ==
              gainOf(1 / std::sqrt(1 + std::pow(detuning, 6))));
    }

    const std::vector<float> rung = filter.apply(click(0.01).samples);
    CHECK(rung[filter.origin()] != 0);
    CHECK(Signal{{rung.begin() + std::ptrdiff_t(filter.ringing()) + 1, rung.end()}}.peak() == 0);
}

TEST_CASE("an exponential decay in any octave gives its RT60, EDT and C80, counted from its onset")
{
    constexpr double decayTime = 0.5;
    constexpr double start = 0.05;
    for (const std::size_t band : {0U, 2U, 4U, 7U}) {
        CAPTURE(band);
        const double rate = band == 7 ? 24000 : measuredRate;
        const RoomMeasures measures =
            measuresOfSignal(decayingTone(nominalCentreOf(band), decayTime, 0.6, start, rate));
        const RoomFigures& figures = measures.bands.at(band);

        CHECK(figureOrNan(measures.onset) == Near{start, 1.5 / rate});
        CHECK(figureOrNan(figures.reverberationTime) == Near{decayTime, decayTime * 0.01});
        CHECK_FALSE(figures.isFromT20);
        CHECK(figureOrNan(figures.earlyDecayTime) == Near{decayTime, decayTime * 0.03});
        CHECK(figureOrNan(figures.clarity) == Near{clarityOfDecay(decayTime), 0.4});
    }
}

TEST_CASE("the filters do not lengthen a decay that is shorter than their own ringing")
{
    const RoomFigures figures = measuresOfSignal(decayingTone(63, 0.1, 0.2)).bands[0];
    CHECK(figureOrNan(figures.reverberationTime) == Near{0.1, 0.005});
}

TEST_CASE("decaying noise gives its figures in the mid band, and none above half the rate")
{
    constexpr double decayTime = 1.5;
    Signal response = noise(decayTime, measuredRate, 1);
    for (double frame = 0; float& sample : response.samples) {
        sample *= static_cast<float>(envelopeOfDecay(frame++ / measuredRate, decayTime));
    }

    const RoomMeasures measures = measuresOfSignal(response);
    CHECK(figureOrNan(measures.midBand.reverberationTime) == Near{decayTime, decayTime * 0.05});
    CHECK(figureOrNan(measures.midBand.earlyDecayTime) == Near{decayTime, decayTime * 0.15});
    CHECK(figureOrNan(measures.midBand.clarity) == Near{clarityOfDecay(decayTime), 1.5});
    CHECK(measures.bands[5].level);
    CHECK_FALSE(measures.bands[6].level);
}

TEST_CASE("channels add as energies, and each octave keeps its own decay")
{
    const Signal low = decayingTone(125, 0.6, 0.7);
    const Signal high = decayingTone(2000, 0.2, 0.7);
    Signal inverted = high;
    for (float& sample : inverted.samples) {
        sample = -sample;
    }

    const RoomMeasures measures =
        measureRoom(std::array{low.samples, high.samples, inverted.samples}, measuredRate);
    CHECK(figureOrNan(measures.bands[1].reverberationTime) == Near{0.6, 0.006});
    CHECK(figureOrNan(measures.bands[5].reverberationTime) == Near{0.2, 0.002});
    CHECK(figureOrNan(measures.bands[5].level) ==
          Near{figureOrNan(measuresOfSignal(high).bands[5].level) + 10 * std::log10(2), 0.01});
}

TEST_CASE("a decay that is cut short falls back to T20, and then gives no time at all")
{
    const auto cutOffAt = [](double decibels) {
        return measuresOfSignal(decayingTone(1000, 0.6, 0.6 * decibels / 60)).bands[bandOf1000];
    };
    CHECK_FALSE(cutOffAt(45).isFromT20);
    CHECK(cutOffAt(34).isFromT20);
    CHECK(figureOrNan(cutOffAt(34).reverberationTime) == Near{0.6, 0.6 * 0.03});
    CHECK_FALSE(cutOffAt(22).reverberationTime);
}

TEST_CASE("a free field and single echoes have a level, but no decay")
{
    const RoomFigures alone = measuresOfSignal(trainOfClicks({{0.01, 0.5F}})).midBand;
    CHECK(figureOrNan(alone.level) == Near{decibels(0.5), 0.01});
    CHECK_FALSE(alone.clarity);

    const RoomFigures late = measuresOfSignal(trainOfClicks({{0.01, 1}, {0.1, 0.25F}})).midBand;
    CHECK(figureOrNan(late.clarity) == Near{decibels(4), 0.01});

    for (const double gap : {0.002, 0.006, 0.012, 0.02, 0.03, 0.05, 0.12}) {
        for (const float height : {0.0F, 0.03F, 0.1F, 0.3F, 0.9F}) {
            INFO("an echo of ", height, " after ", gap, " s");
            Signal response = trainOfClicks({{0.01, 1}, {0.01 + gap, height}});
            for (const RoomFigures& figures : measuresOfSignal(response.between(0, 0.15)).bands) {
                CHECK_FALSE(figures.reverberationTime);
                CHECK_FALSE(figures.earlyDecayTime);
            }
        }
    }
}

TEST_CASE("silence and an empty response have no onset and no figures")
{
    for (const double duration : {0.0, 0.1}) {
        const RoomMeasures measures = measuresOfSignal(constant(0, duration, measuredRate));
        CHECK_FALSE(measures.onset);
        CHECK_FALSE(measures.midBand.level);
    }
}

} // namespace scenesound::core::test
