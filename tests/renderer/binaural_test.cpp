#include "tests/support/formulas.h"
#include "tests/support/sofa.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

using EarPair = std::array<Signal, 2>;

/// The centres of the third-octave bands from 200 Hz on.
std::vector<double> bandsUpTo(double highest)
{
    std::vector<double> centres;
    for (int band = -7; 1000 * std::pow(2, band / 3.0) <= highest; ++band) {
        centres.push_back(1000 * std::pow(2, band / 3.0));
    }
    return centres;
}

/// In decibels, over both ears.
std::vector<double> bandErrors(const EarPair& heard, const EarPair& wanted, double highest = 16000)
{
    std::vector<double> errors;
    for (const double band : bandsUpTo(highest)) {
        for (std::size_t ear = 0; ear < 2; ++ear) {
            errors.push_back(
                std::abs(decibels(heard.at(ear).bandGain(band) / wanted.at(ear).bandGain(band))));
        }
    }
    return errors;
}

double rmsOf(const std::vector<double>& values)
{
    return Signal{{values.begin(), values.end()}}.rms();
}

/// Positive where the left ear is the first.
double interauralDelay(const EarPair& ears)
{
    return ears[1].lagBehind(ears[0]);
}

class HeadphoneStudio : public Studio {
public:
    HeadphoneStudio() { settings.mix.layout = BinauralOutput(); }

    /// The impulse responses from each direction, in one render.
    std::vector<EarPair> responsesFrom(const std::vector<Vector3>& directions)
    {
        constexpr double turn = 0.04;
        const double rate = settings.mix.format.rate;
        scratch.writeWave("impulse.wav", {click(0.01, rate)});
        settings.world.events.clear();
        settings.mix.propagation.hasDelay = false;

        std::string scene;
        for (std::size_t index = 0; index < directions.size(); ++index) {
            const std::string name = "Clip" + std::to_string(index);
            scene += "Sound { " + soundingFrom(directions[index]) + "source DEF " + name +
                     " AudioClip { url \"impulse.wav\" } }\n";
            send(std::to_string(turn * static_cast<double>(index + 1)) + ":" + name +
                 ".startTime=now");
        }
        std::vector<Signal> heard =
            renderChannels(scene, turn * static_cast<double>(directions.size() + 1));
        for (Signal& ear : heard) {
            std::ranges::transform(ear.samples, ear.samples.begin(),
                                   [](float half) { return 2 * half; });
        }

        std::vector<EarPair> responses;
        for (std::size_t index = 1; index <= directions.size(); ++index) {
            const double start = turn * static_cast<double>(index) - 0.002;
            responses.push_back(
                {heard[0].between(start, start + 0.02), heard[1].between(start, start + 0.02)});
        }
        return responses;
    }

    /// A low tone that circles the head once a second, on a path that is tilted.
    std::vector<Signal> hearCircling()
    {
        scratch.writeWave("low.wav", {sine(500, 1)});
        std::vector<Vector3> circle;
        for (int azimuth = 0; azimuth <= 360; azimuth += 2) {
            const Eigen::AngleAxisd tilt(1, Vector3::UnitX());
            circle.emplace_back(Vector3(0, 0, 10) + tilt * formula::direction(azimuth));
        }
        return renderChannels(
            loopingSound("low.wav", farReaching) + animation("Sound.location", 1, circle), 1.2);
    }
};

} // namespace

TEST_CASE_FIXTURE(HeadphoneStudio,
                  "at measured directions each band is within 1 dB of the SOFA file, at any rate")
{
    std::vector<EarResponses> measured;
    std::vector<Vector3> directions;
    std::size_t index = 0;
    for (const EarResponses& one : readKemar()) {
        const bool isAtSide = one.elevation == 0 && std::fmod(one.azimuth, 180) == 90;
        if (index++ % 71 == 0 || isAtSide) {
            measured.push_back(one);
            directions.push_back(formula::direction(one.azimuth, one.elevation));
        }
    }

    for (const double rate : {16000, 44100, 48000, 96000}) {
        CAPTURE(rate);
        settings.mix.format.rate = rate;
        const std::vector<EarPair> heard = responsesFrom(directions);

        for (index = 0; index < measured.size(); ++index) {
            const EarResponses& wanted = measured[index];
            CAPTURE(wanted.azimuth);
            CAPTURE(wanted.elevation);
            const double highest = std::min(16000.0, 0.4 * rate);
            CHECK(std::ranges::max(bandErrors(heard[index], wanted.ears, highest)) < 1);
            CHECK(interauralDelay(heard[index]) == Near{interauralDelay(wanted.ears), 40e-6});

            if (const double left = -directions[index].x(); std::abs(left) > 0.9999) {
                CHECK(left * interauralDelay(heard[index]) == Near{0.7e-3, 0.1e-3});
                CHECK(left * decibels(heard[index][0].rms() / heard[index][1].rms()) > 6);
            }
        }
    }
}

TEST_CASE_FIXTURE(HeadphoneStudio, "a source that circles the head once a second does not click")
{
    for (const char* layout : {"binaural", "binaural-lite"}) {
        settings.mix.layout = layoutNamed(layout).value();
        for (const Signal& ear : hearCircling()) {
            CHECK(decibels(ear.between(0.1, 1.2).clickLevel() / ear.peak()) < -75);
        }
    }
}

TEST_CASE_FIXTURE(HeadphoneStudio, "the bed is near to direct filtering in level, colour and delay")
{
    const std::vector<Vector3> directions = formula::spiral(20);
    const std::vector<EarPair> direct = responsesFrom(directions);
    settings.mix.layout = BinauralOutput{.filteredVoices = 0};
    const std::vector<EarPair> bed = responsesFrom(directions);

    std::vector<double> lowErrors;
    std::vector<double> allErrors;
    for (std::size_t index = 0; index < directions.size(); ++index) {
        lowErrors.push_back(rmsOf(bandErrors(bed[index], direct[index], 1000)));
        allErrors.push_back(rmsOf(bandErrors(bed[index], direct[index])));
        CHECK(interauralDelay(bed[index]) == Near{interauralDelay(direct[index]), 70e-6});
        CHECK(std::hypot(bed[index][0].rms(), bed[index][1].rms()) ==
              gainOf(std::hypot(direct[index][0].rms(), direct[index][1].rms()), 2));
    }
    CHECK(rmsOf(lowErrors) < 1.2);
    CHECK(rmsOf(allErrors) < 2.5);
    CHECK(rmsOf(allErrors) > 0.1);
}

TEST_CASE_FIXTURE(HeadphoneStudio, "the loudest voice takes the filters over, without a click")
{
    scratch.writeWave("first.wav", {sine(1500, 1, 48000, 0.2)});
    scratch.writeWave("second.wav", {sine(2500, 1, 48000, 0.2)});
    const std::string scene =
        loopingSound("first.wav", soundingFrom(formula::direction(100, 20)) + "intensity 0.3") +
        loopingSound("second.wav", soundingFrom(formula::direction(-50))) + R"(
        DEF Clock TimeSensor { loop TRUE cycleInterval 1 }
        DEF Swell ScalarInterpolator { key [0 0.3 0.5 1] keyValue [0.1 0.1 0.6 0.6] }
        ROUTE Clock.fraction_changed TO Swell.set_fraction
        ROUTE Swell.value_changed TO Sound.intensity)";
    const auto hearWith = [&](std::size_t filteredVoices) {
        settings.mix.layout = BinauralOutput{.filteredVoices = filteredVoices};
        return renderChannels(scene, 0.9).at(1);
    };
    const Signal bed = hearWith(0);
    const Signal changing = hearWith(1);
    const Signal direct = hearWith(2);

    const auto checkLike = [&](const Signal& like, double start, double frequency) {
        CHECK(changing.between(start, start + 0.1).amplitudeAt(frequency) ==
              gainOf(like.between(start, start + 0.1).amplitudeAt(frequency), 0.005));
    };
    checkLike(direct, 0.15, 1500);
    checkLike(bed, 0.15, 2500);
    checkLike(bed, 0.7, 1500);
    checkLike(direct, 0.7, 2500);
    CHECK(bed.largestDifference(direct) > 0.004);
    CHECK(decibels(changing.between(0.1, 0.9).clickLevel() / changing.peak()) < -70);
}

TEST_CASE_FIXTURE(HeadphoneStudio, "noise keeps its level while it changes over to the bed")
{
    // One after the other, each Sound is the louder for a tenth of a second.
    settings.mix.layout = BinauralOutput{.filteredVoices = 1};
    scratch.writeWave("noise.wav", {noise(2, 48000, 1)});
    scratch.writeWave("silent.wav", {constant(0, 0.1)});
    for (int turn = 1; turn < 20; ++turn) {
        send(std::to_string(0.1 * turn) + ":Sound.intensity=" + (turn % 2 == 1 ? "1" : "0.01"));
    }
    const std::vector<Signal> ears = renderChannels(
        loopingSound("noise.wav", soundingFrom(formula::direction(60, 20)) + "intensity 0.1") +
            loopingSound("silent.wav", farReaching + "location 0 0 9 intensity 0.01"),
        2);

    std::vector<double> changing;
    std::vector<double> settled;
    for (int turn = 1; turn < 20; ++turn) {
        changing.push_back(ears[0].between(0.1 * turn + 0.025, 0.1 * turn + 0.045).rms());
        settled.push_back(ears[0].between(0.1 * turn + 0.07, 0.1 * turn + 0.1).rms());
    }
    CHECK(decibels(rmsOf(changing) / rmsOf(settled)) == Near{0, 1});
}

TEST_CASE_FIXTURE(HeadphoneStudio, "a head that turns round at once hears no tick")
{
    scratch.writeWave("low.wav", {sine(500, 1)});
    send("0.1:Eye.orientation=0 1 0 3.14159");
    for (const Signal& ear : renderChannels(
             "DEF Eye Viewpoint {}" + loopingSound("low.wav", soundingFrom({-1, 0, 0})), 0.3)) {
        CHECK(decibels(ear.between(0.05, 0.3).clickLevel() / ear.peak()) < -60);
    }
}

TEST_CASE_FIXTURE(HeadphoneStudio, "on headphones a Sound that is not spatialized is not filtered")
{
    const std::string scene = loopingSound("pair.wav", ambient);
    const std::vector<Signal> onHeadphones = renderChannels(scene, 0.1);
    settings.mix.layout = StereoOutput();
    const std::vector<Signal> inStereo = renderChannels(scene, 0.1);

    CHECK(inStereo[0].peak() == gainOf(0.25 * std::sqrt(0.5)));
    CHECK(onHeadphones[0].largestDifference(inStereo[0]) < 1e-7);
    CHECK(onHeadphones[1].largestDifference(inStereo[1]) < 1e-7);
}

TEST_CASE_FIXTURE(HeadphoneStudio, "binaural-lite has Woodworth's delay, and a level difference")
{
    settings.mix.layout = BinauralLiteOutput();
    for (const double rate : {16000, 48000}) {
        settings.mix.format.rate = rate;
        for (const double azimuth : {0, 25, 90, -60, 155}) {
            const EarPair ears = responsesFrom({formula::direction(azimuth)}).at(0);
            const double sine = std::sin(azimuth * formula::degree);
            CHECK(interauralDelay(ears) ==
                  Near{0.0875 / formula::speedOfSound * (std::asin(sine) + sine), 5e-6});

            for (const double band : {250, 4000}) {
                CHECK(decibels(ears[0].bandGain(band) / ears[1].bandGain(band)) ==
                      Near{10 * sine, 0.1});
                CHECK(std::hypot(ears[0].bandGain(band), ears[1].bandGain(band)) == gainOf(1, 0.1));
            }
        }
    }
}

} // namespace scenesound::core::test
