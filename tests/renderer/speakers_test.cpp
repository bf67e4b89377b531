#include "tests/support/formulas.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <bit>

namespace scenesound::core::test {

namespace {

class SpeakerStudio : public Studio {
public:
    void useLayout(std::string_view name) { settings.mix.layout = layoutNamed(name).value(); }

    /// The gains with which one channel of a clip is heard, where the channels are fanned out.
    std::vector<double> gainsOfChannel(std::size_t channel, std::uint32_t mask)
    {
        std::vector<Signal> clip(static_cast<std::size_t>(std::popcount(mask)), constant(0, 0.1));
        clip[channel] = constant(0.5, 0.1);
        scratch.write("surround.wav", encodeWave(clip, mask));

        std::vector<double> gains = steadyGains(loopingSound("surround.wav", ambient));
        for (double& gain : gains) {
            gain *= std::sqrt(clip.size());
        }
        return gains;
    }
};

std::vector<double> onlyAt(std::size_t index, std::size_t count)
{
    std::vector<double> gains(count);
    gains.at(index) = 1;
    return gains;
}

constexpr std::uint32_t backMask = 0x3F;
constexpr std::uint32_t sideMask = 0x60F;

} // namespace

TEST_CASE_FIXTURE(SpeakerStudio, "each named layout has its loudspeakers where they usually stand")
{
    struct Place {
        std::size_t channel;
        double azimuth;
        double elevation = 0;
    };
    const double corner = std::atan(1 / std::sqrt(2)) / formula::degree;
    const std::vector<std::tuple<std::string, std::size_t, std::vector<Place>>> layouts{
        {"quad", 4, {{0, 45}, {1, -45}, {2, 135}, {3, -135}}},
        {"5.1", 6, {{0, 30}, {1, -30}, {2, 0}, {4, 110}, {5, -110}}},
        {"5.1(side)", 6, {{0, 30}, {4, 110}, {5, -110}}},
        {"7.1", 8, {{1, -30}, {2, 0}, {4, 150}, {5, -150}, {6, 90}, {7, -90}}},
        {"7.1.4", 12, {{0, 30}, {6, 90}, {8, 45, 45}, {9, -45, 45}, {10, 135, 45}, {11, -135, 45}}},
        {"cube", 8, {{0, 45, -corner}, {3, -135, -corner}, {5, -45, corner}, {6, 135, corner}}}};

    for (const auto& [name, channels, places] : layouts) {
        useLayout(name);
        for (const auto& [channel, azimuth, elevation] : places) {
            const std::string place = soundingFrom(formula::direction(azimuth, elevation));
            checkAll(steadyGains(loopingSound("steady.wav", place)), onlyAt(channel, channels));
        }
    }
}

TEST_CASE_FIXTURE(SpeakerStudio, "on the cube, first order gives (1 + 3 cos a) / 8")
{
    settings.mix.layout = SpeakerOutput{cubeArray(), PanningMethod::Ambisonic1};
    for (const Vector3& source : formula::spiral(7)) {
        std::vector<double> expected;
        for (const double y : {-1, 1}) {
            for (const double z : {-1, 1}) {
                for (const double x : {-1, 1}) {
                    expected.push_back((1 + 3 * source.dot(Vector3(x, y, z).normalized())) / 8);
                }
            }
        }
        checkAll(steadyGains(loopingSound("steady.wav", soundingFrom(source))), expected);
        CHECK(warnings.empty());
    }
}

TEST_CASE_FIXTURE(SpeakerStudio, "the loudspeakers turn with the listener, and the level holds")
{
    useLayout("7.1");
    const std::string scene = "Viewpoint { position 0 0 0 orientation 0 1 0 1.5707963 }" +
                              loopingSound("steady.wav", "location 0 0 -5.5 direction 0 0 1");
    checkAll(steadyGains(scene), {0, 0, 0, 0, 0, 0, 0, formula::attenuation(5.5, 1, 10)});
}

TEST_CASE_FIXTURE(SpeakerStudio, "a 5.1 clip plays channel for channel, marked side or back")
{
    for (const std::uint32_t mask : {backMask, sideMask}) {
        for (const char* layout : {"5.1", "5.1-side"}) {
            useLayout(layout);
            for (std::size_t channel = 0; channel < 6; ++channel) {
                checkAll(gainsOfChannel(channel, mask), onlyAt(channel, 6));
            }
        }
        useLayout("quad");
        checkAll(gainsOfChannel(4, mask), onlyAt(2, 4));
        useLayout("7.1");
        checkAll(gainsOfChannel(5, mask), onlyAt(7, 8));
    }
}

TEST_CASE_FIXTURE(SpeakerStudio,
                  "a clip finds its loudspeakers at home, under AllRAD and on the cube")
{
    auto home = std::get<SpeakerOutput>(layoutNamed("5.1").value());
    home.method = PanningMethod::Allrad;
    home.speakers[0].direction = formula::direction(22);
    home.speakers[2].direction = formula::direction(0, -20);
    home.speakers[4].direction = formula::direction(120, 25);
    settings.mix.layout = home;
    for (std::size_t channel = 0; channel < 6; ++channel) {
        checkAll(gainsOfChannel(channel, sideMask), onlyAt(channel, 6));
    }

    useLayout("cube");
    for (std::size_t channel = 0; channel < 8; ++channel) {
        checkAll(gainsOfChannel(channel, 0x2D033), onlyAt(channel, 8));
    }
}

TEST_CASE_FIXTURE(SpeakerStudio, "without a subwoofer, LFE plays as the centre channel does")
{
    useLayout("quad");
    checkAll(gainsOfChannel(3, backMask), {std::sqrt(0.5), std::sqrt(0.5), 0, 0});
    useLayout("stereo");
    checkAll(gainsOfChannel(3, backMask), {0.75, 0.75});
}

TEST_CASE_FIXTURE(SpeakerStudio, "a Sound that is not spatialized plays from all but the subwoofer")
{
    useLayout("5.1");
    const double share = std::sqrt(1.0 / 5);
    for (const PanningMethod method : {PanningMethod::Vbap, PanningMethod::Allrad}) {
        std::get<SpeakerOutput>(settings.mix.layout).method = method;
        checkAll(steadyGains(loopingSound("steady.wav", ambient)),
                 {share, share, share, 0, share, share});
    }
}

TEST_CASE_FIXTURE(SpeakerStudio, "a source that flies through the listener's head does not click")
{
    for (const char* layout : {"5.1", "7.1.4", "ambix3", "binaural-lite"}) {
        CAPTURE(layout);
        useLayout(layout);
        for (const Signal& channel :
             renderChannels(loopingSound("steady.wav", farReaching) +
                                animation("Sound.location", 1, {{-2, 0, 10}, {8, 0, 10}}),
                            0.3)) {
            CHECK(decibels(channel.between(0.1, 0.3).clickLevel() / 0.5) < -40);
        }
    }
}

} // namespace scenesound::core::test
