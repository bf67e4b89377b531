#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <complex>
#include <numbers>

namespace scenesound::core::test {

namespace {

/// ISO 9613-1, in decibels a kilometre.
double isoLoss(double hertz, const Air& air)
{
    const double kelvin = air.temperature + 273.15;
    const double t = kelvin / 293.15;
    const double h =
        air.humidity * std::pow(10, 4.6151 - 6.8346 * std::pow(273.16 / kelvin, 1.261));
    const double oxygen = 24 + 40400 * h * (0.02 + h) / (0.391 + h);
    const double nitrogen =
        std::pow(t, -0.5) * (9 + 280 * h * std::exp(-4.170 * (std::pow(t, -1.0 / 3) - 1)));
    const double f2 = hertz * hertz;
    return 8686 * f2 *
           (1.84e-11 * std::pow(t, 0.5) +
            std::pow(t, -2.5) * (0.01275 * std::exp(-2239.1 / kelvin) / (oxygen + f2 / oxygen) +
                                 0.1068 * std::exp(-3352 / kelvin) / (nitrogen + f2 / nitrogen)));
}

/// In decibels, from the taps of each stretch on the way.
double lossOfFilters(const Air& air, double hertz, double metres)
{
    const AirFilters filters(air, 48000);
    std::vector<float> taps(filters.taps());
    double loss = 0;
    while (metres > 0) {
        filters.respond(std::min(static_cast<float>(metres), filters.stretch()), taps);
        metres -= filters.stretch();

        std::complex<double> response;
        for (std::size_t tap = 0; tap < taps.size(); ++tap) {
            const double phase = 2 * std::numbers::pi * hertz * static_cast<double>(tap) / 48000;
            response += double{taps[tap]} * std::polar(1.0, -phase);
        }
        loss -= decibels(std::abs(response));
    }
    return loss;
}

class AirStudio : public Studio {
public:
    AirStudio()
    {
        settings.mix.propagation = {
            .hasDelay = false, .hasDoppler = false, .hasAirAbsorption = true};
        placeListener(0, 0, 0);
    }

    /// In decibels. The tone's period is whole samples, and its halves mirror each other, so its
    /// rounding errors hold nothing lower that would drown it.
    double lossOf(double hertz, double metres, const std::string& fields = "")
    {
        Signal tone = sine(hertz, 0.1);
        for (float& sample : tone.samples) {
            sample = std::round(sample * 65536) / 65536;
        }
        scratch.writeWave("probe.wav", {tone});
        const Signal heard = render(
            loopingSound("probe.wav", farReaching + fields + " location 0 0 " + toText(metres)),
            0.2);
        return -decibels(heard.between(0.1, 0.2).amplitudeAt(hertz) / 0.5);
    }
};

} // namespace

TEST_CASE("the tests' formula for the air gives the published figures")
{
    CHECK(isoLoss(1000, {20, 70}) == Near{4.98, 0.005});
    CHECK(isoLoss(4000, {20, 70}) == Near{23.1, 0.05});
    CHECK(isoLoss(8000, {20, 70}) == Near{77.6, 0.05});
}

TEST_CASE_FIXTURE(AirStudio,
                  "the air's loss follows ISO 9613-1 within 1 dB or 10 per cent, from 250 "
                  "Hz to 16 kHz at 100 m and 1 km")
{
    for (const Air& air : {Air{20, 70}, Air{20, 20}, Air{-10, 30}, Air{35, 90}, Air{20, 0}}) {
        settings.mix.propagation.air = air;
        for (const double metres : {100, 1000}) {
            for (const double hertz : {250, 500, 1000, 2000, 4000, 8000, 12000, 16000}) {
                CAPTURE(air.temperature);
                CAPTURE(air.humidity);
                CAPTURE(metres);
                CAPTURE(hertz);
                const double expected = isoLoss(hertz, air) * metres / 1000;
                const Near near{expected, std::max(1.0, expected / 10)};
                CHECK(lossOfFilters(air, hertz, metres) == near);

                // Beside the rounding errors of 32-bit samples, a tone cannot be followed further.
                if (constexpr double deepestMeasured = 250; expected < deepestMeasured) {
                    CHECK(lossOf(hertz, metres) == near);
                } else {
                    CHECK(lossOf(hertz, metres) > 0.9 * deepestMeasured);
                }
            }
        }
    }
}

TEST_CASE_FIXTURE(AirStudio, "the air is the same at any rate and block size, and under OpenAL")
{
    const Near expected{isoLoss(4000, {}) * 0.7, 0.1};
    for (const BlockFormat format : {BlockFormat{16000, 37}, {44100, 1000}, {96000, 256}}) {
        settings.mix.format = format;
        CHECK(lossOf(4000, 700) == expected);
    }
    settings.mix.format = {};
    settings.backEnd = backEndNamed("openal");
    CHECK(lossOf(4000, 700) == expected);
}

TEST_CASE_FIXTURE(AirStudio, "the air leaves alone a Sound that is not spatialized")
{
    CHECK(lossOf(8000, 1000, "spatialize FALSE") == Near{0, 0.001});
}

TEST_CASE_FIXTURE(AirStudio, "a source that moves off loses its treble smoothly")
{
    const Signal heard = render(loopingSound("tone.wav", farReaching) +
                                    animation("Sound.location", 4, {{0, 0, 0}, {0, 0, 1200}}),
                                3.9);
    for (const double time : {0.5, 0.95, 2.0, 3.5}) {
        CHECK(heard.between(time - 0.02, time + 0.02).amplitudeAt(1000) ==
              gainOf(0.5 * std::pow(10, -isoLoss(1000, {}) * 0.3 * time / 20), 0.1));
    }
    CHECK(decibels(heard.between(0.1, 3.9).clickLevel() / 0.5) < -80);
}

TEST_CASE_FIXTURE(Studio, "the command's options turn the air on, and set its climate")
{
    scratch.writeWave("high.wav", {sine(8000, 0.1)});
    const auto scene =
        scratch.writeScene(loopingSound("high.wav", farReaching + "location 0 0 -90"));
    const std::vector<std::pair<std::vector<std::string>, double>> cases{
        {{"render", "--layout", "mono"}, 0},
        {{"render", "--layout", "mono", "--air-absorption"}, isoLoss(8000, {20, 70})},
        {{"render", "--layout", "mono", "--accuracy", "full"}, isoLoss(8000, {20, 70})},
        {{"render", "--layout", "mono", "--accuracy", "full", "--no-air-absorption"}, 0},
        {{"render", "--layout", "mono", "--temperature", "5", "--humidity", "40"},
         isoLoss(8000, {5, 40})},
        {{"bake", "--order", "1"}, isoLoss(8000, {20, 70})},
        {{"bake", "--order", "1", "--accuracy", "strict"}, 0}};

    for (auto [arguments, loss] : cases) {
        arguments.insert(arguments.end(), {scene, "-o", scratch / "out.wav", "--duration", "0.5"});
        REQUIRE(runScenesound(arguments).status == 0);
        const Signal heard = decodeWave(readFile(scratch / "out.wav")).front().between(0.4, 0.5);
        CHECK(-decibels(heard.amplitudeAt(8000) / 0.5) == Near{loss / 10, 0.1});
    }
}

} // namespace scenesound::core::test
