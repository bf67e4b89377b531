#include "tests/support/formulas.h"
#include "tests/support/sofa.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

/// A made-up head whose ears hear an impulse, with a gain and a delay that vary smoothly.
struct PlainHead {
    static constexpr double rate = 32000;

    static double gain(const Vector3& source, double side)
    {
        return 1 + 0.5 * side * source.x() + 0.2 * source.y() - 0.1 * source.z();
    }

    static double delay(const Vector3& source, double side)
    {
        return 0.3e-3 * (1 - side * source.x());
    }

    /// Every 30 degrees, with each pole many times over.
    static std::vector<EarResponses> measure(double distance = 1, double scale = 1)
    {
        std::vector<EarResponses> measurements;
        for (int elevation = -90; elevation <= 90; elevation += 30) {
            for (int azimuth = 0; azimuth < 360; azimuth += 30) {
                const Vector3 source = formula::direction(azimuth, elevation);
                const auto impulse = [&](double side) {
                    Signal response = constant(0, 0.002, rate);
                    response.samples[8] = static_cast<float>(scale * gain(source, side));
                    return response;
                };
                measurements.push_back({1.0 * azimuth,
                                        1.0 * elevation,
                                        distance,
                                        {impulse(-1), impulse(1)},
                                        {rate * delay(source, -1), rate * delay(source, 1)}});
            }
        }
        return measurements;
    }
};

class SofaStudio : public Studio {
public:
    SofaStudio() { settings.mix.layout = BinauralOutput{file}; }

    void checkHeardAsMeasured(const Vector3& source)
    {
        const std::vector<Signal> ears =
            renderChannels(loopingSound("click.wav", soundingFrom(source)), 0.03);
        CHECK(ears[0].bandGain(2000) == gainOf(0.5 * PlainHead::gain(source, -1), 0.1));
        CHECK(ears[1].bandGain(2000) == gainOf(0.5 * PlainHead::gain(source, 1), 0.1));
        CHECK(ears[1].lagBehind(ears[0]) ==
              Near{PlainHead::delay(source, 1) - PlainHead::delay(source, -1), 10e-6});
    }

    std::string failure()
    {
        return errorOf([this] { render(loopingSound("tone.wav"), 0.01); });
    }

    std::filesystem::path file = scratch / "head.sofa";
};

} // namespace

TEST_CASE_FIXTURE(SofaStudio, "between a SOFA file's directions, gains and delays are interpolated")
{
    writeSofa(file, PlainHead::measure());
    for (const Vector3& source : formula::spiral(4)) {
        checkHeardAsMeasured(source);
    }
}

TEST_CASE_FIXTURE(SofaStudio, "of a SOFA file with several distances, the farthest is heard")
{
    std::vector<EarResponses> measurements = PlainHead::measure(0.25, 4);
    std::ranges::copy(PlainHead::measure(), std::back_inserter(measurements));
    writeSofa(file, measurements);
    checkHeardAsMeasured(formula::direction(60, 30));
}

TEST_CASE_FIXTURE(SofaStudio,
                  "a SOFA file from an arc that is off centre, and far away, is used whole")
{
    std::vector<EarResponses> measurements = PlainHead::measure();
    for (EarResponses& measured : measurements) {
        measured.distance = 1.4 + 0.2 * std::sin(measured.elevation * formula::degree);
        for (Signal& ear : measured.ears) {
            ear.samples.insert(ear.samples.begin(), 4000, 0.0F);
        }
    }
    writeSofa(file, measurements);
    checkHeardAsMeasured(formula::direction(90, -30));
    checkHeardAsMeasured(formula::direction(90, 60));
}

TEST_CASE_FIXTURE(SofaStudio, "a SOFA file of the horizon alone, or of one direction, still plays")
{
    std::vector<EarResponses> measurements = PlainHead::measure();
    std::erase_if(measurements, [](const EarResponses& one) { return one.elevation != 0; });
    writeSofa(file, measurements);
    checkHeardAsMeasured(formula::direction(-60));
    checkHeardAsMeasured(formula::direction(165));

    writeSofa(file, {measurements.at(3)});
    checkHeardAsMeasured(formula::direction(90));
}

TEST_CASE_FIXTURE(SofaStudio, "a SOFA file that cannot be used is an error that names the cause")
{
    CHECK(failure() == Containing{"head.sofa: error: the HRTFs cannot be read: No such file"});

    scratch.write("head.sofa", "text");
    CHECK(failure() == Containing{"it is no SOFA file"});

    scratch.write("head.sofa", readFile(SCENESOUND_DEFAULT_HRTF).substr(0, 300'000));
    CHECK(failure() == Containing{"it is damaged"});

    writeSofa(file, PlainHead::measure(), "TF");
    CHECK(failure() == Containing{"its DataType is 'TF'"});

    writeSofa(file, PlainHead::measure(1, 0));
    CHECK(failure() == Containing{"its Data.IR is silent"});

    writeSofa(file, PlainHead::measure(1, std::nan("")));
    CHECK(failure() == Containing{"numbers that are no samples"});

    writeSofa(file, PlainHead::measure(0));
    CHECK(failure() == Containing{"measurement 1 has no direction"});
}

} // namespace scenesound::core::test
