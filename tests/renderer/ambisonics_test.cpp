#include "tests/support/formulas.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

const std::string asSoundField =
    farReaching + R"(location 0 0 9 metadata MetadataString { name "ambisonics" value "ambix" } )";

std::vector<double> harmonicsFor(const Vector3& direction, unsigned count)
{
    std::vector<double> harmonics;
    for (unsigned index = 0; index < count; ++index) {
        harmonics.push_back(formula::harmonic(index, direction));
    }
    return harmonics;
}

class FieldStudio : public Studio {
public:
    /// Writes field.wav: the signal as a plane wave from that direction.
    void recordField(const Vector3& direction, unsigned channels,
                     const Signal& signal = constant(0.5, 0.1))
    {
        std::vector<Signal> clip;
        for (const double gain : harmonicsFor(direction, channels)) {
            for (float& sample : clip.emplace_back(signal).samples) {
                sample *= static_cast<float>(gain);
            }
        }
        scratch.writeWave("field.wav", clip);
    }
};

} // namespace

TEST_CASE_FIXTURE(Studio, "ambix output holds the spherical harmonics, in ACN order and SN3D")
{
    for (const unsigned order : {1U, 2U, 3U}) {
        settings.mix.layout = AmbixOutput{order};
        for (const Vector3& source : formula::spiral(12)) {
            checkAll(steadyGains(loopingSound("steady.wav", soundingFrom(source))),
                     harmonicsFor(source, (order + 1) * (order + 1)));
        }
    }

    settings.mix.layout = AmbixOutput{1};
    checkAll(steadyGains(loopingSound("steady.wav", soundingFrom({-1, 0, 0}))), {1, 1, 0, 0});
    checkAll(steadyGains(loopingSound("steady.wav", soundingFrom({0, 0, -1}))), {1, 0, 0, 1});
    checkAll(steadyGains(loopingSound("steady.wav", ambient)), {1, 0, 0, 0});
}

TEST_CASE_FIXTURE(FieldStudio,
                  "a sound field stays put when the head turns, and turns with its Sound")
{
    const Vector3 recorded = formula::direction(70, 25);
    const Eigen::AngleAxisd head(2, Vector3(1, 2, 3).normalized());
    const Eigen::AngleAxisd frame(0.7, Vector3::UnitZ());
    settings.mix.layout = AmbixOutput{3};
    recordField(recorded, 16);

    const std::string sound = loopingSound("field.wav", asSoundField);
    const std::string viewpoint = "Viewpoint { orientation 1 2 3 2 }";
    checkAll(steadyGains(sound), harmonicsFor(recorded, 16));
    checkAll(steadyGains(viewpoint + sound), harmonicsFor(head.inverse() * recorded, 16));
    checkAll(steadyGains(viewpoint + "Transform { rotation 0 0 1 0.7 children " + sound + "}"),
             harmonicsFor(head.inverse() * (frame * recorded), 16));
    checkAll(steadyGains("Transform { scale -2 2 2 children " + sound + "}"),
             harmonicsFor(recorded.cwiseProduct(Vector3(-1, 1, 1)), 16));
    CHECK(warnings.empty());
    CHECK(inspect(sound).at(0).strategy == "field");
}

TEST_CASE_FIXTURE(FieldStudio, "a sound field follows a head that is turning, without a click")
{
    settings.mix.layout = AmbixOutput{1};
    recordField(formula::direction(0), 4);
    const std::vector<Signal> heard = renderChannels(loopingSound("field.wav", asSoundField) + R"(
            DEF Eye Viewpoint {} DEF Clock TimeSensor { loop TRUE }
            DEF Turn OrientationInterpolator { key [0 1] keyValue [0 1 0 0, 0 1 0 3] }
            ROUTE Clock.fraction_changed TO Turn.set_fraction
            ROUTE Turn.value_changed TO Eye.orientation)",
                                                     0.8);

    for (const double time : {0.2, 0.45, 0.7}) {
        CHECK(heard[1].at(time) == Near{0.5 * std::sin(-3 * time), 1e-3});
        CHECK(heard[3].at(time) == Near{0.5 * std::cos(-3 * time), 1e-3});
    }
    CHECK(decibels(heard[1].between(0.1, 0.8).clickLevel() / 0.5) < -80);
}

TEST_CASE_FIXTURE(FieldStudio, "a sound field of another order keeps the harmonics that both have")
{
    const Vector3 recorded = formula::direction(-100, -30);
    settings.mix.layout = AmbixOutput{2};

    recordField(recorded, 25);
    checkAll(steadyGains(loopingSound("field.wav", asSoundField)), harmonicsFor(recorded, 9));

    recordField(recorded, 4);
    std::vector<double> firstOrder = harmonicsFor(recorded, 4);
    firstOrder.resize(9);
    checkAll(steadyGains(loopingSound("field.wav", asSoundField)), firstOrder);
}

TEST_CASE_FIXTURE(FieldStudio, "a sound field is heard from its side on every kind of layout")
{
    recordField(formula::direction(90), 16, sine(2000, 0.1, 48000, 0.25));
    const auto levelsOn = [this](std::string_view layout) {
        settings.mix.layout = layoutNamed(layout).value();
        std::vector<double> levels;
        for (const Signal& channel : renderChannels(loopingSound("field.wav", asSoundField), 0.1)) {
            levels.push_back(channel.between(0.05, 0.1).amplitudeAt(2000) / 0.25);
        }
        return levels;
    };

    CHECK(levelsOn("mono").at(0) == gainOf(1));
    for (const char* layout : {"stereo", "binaural", "binaural-lite"}) {
        const std::vector<double> levels = levelsOn(layout);
        CHECK(levels.at(0) > 0.5);
        CHECK(decibels(levels.at(0) / levels.at(1)) > 5);
    }
    const std::vector<double> levels = levelsOn("7.1");
    CHECK(std::ranges::max_element(levels) - levels.begin() == 6);
    CHECK(levels.at(3) == 0);
}

TEST_CASE_FIXTURE(Studio, "a clip that cannot be a sound field gets a warning, and still plays")
{
    CHECK(render(loopingSound("pair.wav", asSoundField), 0.1).peak() > 0.1);
    CHECK(warnings == Containing{"this has 2 and is played as an ordinary one"});
}

} // namespace scenesound::core::test
