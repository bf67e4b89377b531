#include "tests/acoustics/buildings.h"
#include "tests/support/formulas.h"

namespace scenesound::core::test {
namespace {

/// Hears only what passes through shapes, or round them.
class OcclusionStudio : public AcousticStudio {
public:
    OcclusionStudio()
    {
        propagation().hasReflections = false;
        propagation().hasReverberation = false;
    }
};

double maekawaLoss(double detour, double frequency)
{
    return 10 * std::log10(3 + 20 * 2 * detour * frequency / 343);
}

/// By Fermat's principle, over the edge that runs along X at that height and z = 0.
double detourOverEdge(const Vector3& source, const Vector3& listener, double height)
{
    const double across = std::hypot(source.z(), height - source.y()) +
                          std::hypot(listener.z(), height - listener.y());
    return std::hypot(across, source.x() - listener.x()) - (source - listener).norm();
}

const std::string doorSwing = R"(
    DEF Shutting TimeSensor { cycleInterval 0.8 }
    DEF Swing OrientationInterpolator { key [0 1] keyValue [0 1 0 -1.5, 0 1 0 0] }
    ROUTE Shutting.fraction_changed TO Swing.set_fraction
    ROUTE Swing.value_changed TO Door.rotation
)";

} // namespace

TEST_CASE_FIXTURE(OcclusionStudio, "behind a long screen the loss is Maekawa's")
{
    Vector3 source(0, 1.2, -4);
    const Vector3 listener(0, 1.6, 6);
    std::function<std::string(double)> screen = [](double height) {
        return block({-200, -50, -0.05}, {200, height, 0.05});
    };

    SUBCASE("for a block") {}
    SUBCASE("for one face, on the ground")
    {
        screen = [](double height) {
            return sheet({{-200, 0, 0}, {200, 0, 0}, {200, height, 0}, {-200, height, 0}}) +
                   block({-300, -1, -300}, {300, 0, 300});
        };
    }
    SUBCASE("at a slant")
    {
        source.x() = 9;
    }

    placeListener(listener.x(), listener.y(), listener.z());
    int cases = 0;
    for (const double height : {2.0, 2.6, 3.5, 5.0}) {
        const double detour = detourOverEdge(source, listener, height);
        const Signal heard = response(screen(height), source, 0.15);
        for (const double frequency : {250.0, 500.0, 1000.0, 2000.0, 4000.0}) {
            if (const double fresnel = 2 * detour * frequency / 343;
                fresnel >= 0.5 && fresnel <= 10) {
                CAPTURE(height);
                CAPTURE(frequency);
                CHECK(-decibels(heard.bandGain(frequency)) ==
                      Near{maekawaLoss(detour, frequency), 2});
                ++cases;
            }
        }
        CHECK(heard.timeOfPeak() == Near{((source - listener).norm() + detour) / 343, 3e-4});
    }
    CHECK(cases >= 10);
}

TEST_CASE_FIXTURE(OcclusionStudio, "sound bends over both edges of a house")
{
    propagation().hasTransmission = false;
    placeListener(0, 1.5, 6);
    const Signal heard = response(
        block({-60, 0, -5}, {60, 4, 5}) + block({-99, -1, -99}, {99, 0, 99}), {0, 1.5, -6}, 0.15);

    const double length = 10 + 2 * std::hypot(1, 2.5);
    CHECK(heard.timeOfPeak() == Near{length / 343, 3e-4});
    CHECK(-decibels(heard.bandGain(1000)) == Near{maekawaLoss(3 * (length - 12), 1000), 1});
}

TEST_CASE_FIXTURE(OcclusionStudio, "walking into a shadow takes the treble first, and gradually")
{
    scratch.writeWave("two.wav", {sampled(
                                     [](double time) {
                                         const double turn = 2 * std::numbers::pi * time;
                                         return 0.25 *
                                                (std::sin(250 * turn) + std::sin(2000 * turn));
                                     },
                                     1)});
    propagation().hasTransmission = false;
    const Signal heard = render("DEF View Viewpoint {}" + block({-99, -99, -0.05}, {0, 99, 0.05}) +
                                    soundAt({0, 0, -5}, "two.wav") +
                                    animation("View.position", 4, {{0.5, 0, 5}, {-3.5, 0, 5}}),
                                3);

    // No decimetre of the way halves the intensity.
    std::array<double, 2> last{};
    for (int window = 1; window < 29; ++window) {
        CAPTURE(window);
        const Signal part = heard.between(0.1 * window, 0.1 * (window + 1));
        const std::array levels{decibels(part.amplitudeAt(250) / 0.25),
                                decibels(part.amplitudeAt(2000) / 0.25)};
        for (std::size_t band = 0; band < 2; ++band) {
            CHECK(levels.at(band) - last.at(band) == Near{-1.4, 1.6});
        }
        CHECK(levels[1] < levels[0] + 0.3);
        last = levels;
    }
    CHECK(last[1] < last[0] - 6);
    CHECK(heard.between(0.1, 3).clickLevel() < 1e-3);
}

TEST_CASE_FIXTURE(OcclusionStudio, "a post takes next to nothing")
{
    placeListener(0, 0, 5);
    const std::string post = "Shape { geometry Cylinder { radius 0.1 height 20 } }";

    // Fresnel's result for a strip that is narrow against the first zone.
    for (const double frequency : {250.0, 1000.0, 4000.0}) {
        const double covered = 0.2 / std::sqrt(2.5 * 343 / frequency);
        const double left = std::abs(1.0 - std::polar(covered, std::numbers::pi / 4));
        CHECK(levelOf(post, {0.01, 0, -5}, frequency) == Near{decibels(left), 2.5});
    }
}

TEST_CASE_FIXTURE(OcclusionStudio, "walls let through what their material says, each once")
{
    placeListener(2, 1.5, 2);
    const Vector3 outside(-3, 1.5, 2);
    const Vector3 room(4, 3, 4);

    CHECK(levelOf(shoebox(room), outside, 250) == Near{-32, 1.3});
    CHECK(levelOf(shoebox(room), outside, 2000) == Near{-48, 1.3});
    CHECK(levelOf(block(Vector3::Zero(), room), outside, 250) == Near{-32, 1.3});

    const std::string thin = acousticLook("refraction 0.1");
    CHECK(levelOf(shoebox(room, thin), outside) == Near{-10, 0.1});
    CHECK(levelOf(shoebox(room, thin) + block({-1.1, -9, -9}, {-1, 9, 9}, thin), outside) ==
          Near{-20, 0.1});

    propagation().hasTransmission = false;
    CHECK(response(shoebox(room), outside, 0.1).peak() == 0);
    propagation().hasOcclusion = false;
    propagation().hasReflections = true;
    CHECK(levelOf(shoebox(room), outside) == Near{0, 0.01});
}

TEST_CASE_FIXTURE(OcclusionStudio, "a sound in the next room is heard from the doorway")
{
    // The listener faces -X. The source is ahead and to the right, and the doorway to the left.
    settings.mix.layout = StereoOutput();
    const Vector3 listener(3, 1.5, -1);
    const Vector3 source(-4, 1.5, -3);
    const Rotation turn = toRotation({0, 1, 0, 90 * formula::degree});
    settings.world.listener = Eigen::Translation3d(listener) * turn;
    const std::vector<Signal> heard =
        renderChannels(twoRooms() + soundAt(source, "click.wav"), 0.15);

    const Vector3 nearJamb(0.1, 1.5, 2);
    const Vector3 farJamb(-0.1, 1.5, 2);
    const double length = (source - farJamb).norm() + 0.2 + (nearJamb - listener).norm();
    const auto gains = formula::pan(turn.inverse() * (nearJamb - listener));
    CHECK(heard[0].timeOfPeak() == Near{length / 343, 4e-4});
    CHECK(heard[0].bandGain(2000) / heard[1].bandGain(2000) == gainOf(gains[0] / gains[1], 1));

    propagation().hasDiffraction = false;
    const Signal through = render(twoRooms() + soundAt(source, "click.wav"), 0.15);
    CHECK(through.timeOfPeak() == Near{(source - listener).norm() / 343, 4e-4});
}

TEST_CASE_FIXTURE(OcclusionStudio, "a door is found that both ends see only as a sliver")
{
    propagation().hasTransmission = false;
    placeListener(32, 1.5, 14);
    const std::string halls = shoebox({60, 6, 40}) + block({30, 0, 0}, {30.01, 6, 2}) +
                              block({30, 0, 2.9}, {30.01, 6, 40}) +
                              block({30, 2.1, 2}, {30.01, 6, 2.9});
    const Signal heard = response(halls, {25, 1.5, 30}, 0.2);

    const double length = std::hypot(5, 27.1) + std::hypot(2, 11.1);
    CHECK(heard.timeOfPeak() == Near{length / 343, 6e-4});
    CHECK(-decibels(heard.bandGain(1000)) ==
          Near{maekawaLoss(length - std::hypot(7, 16), 1000), 2});
}

TEST_CASE_FIXTURE(OcclusionStudio, "sound finds its way round two corners of a corridor")
{
    propagation().hasTransmission = false;
    placeListener(1, 1.5, 1);
    const std::string corridor =
        shoebox({9, 3, 8}) + block({2.99, 0, 0}, {3, 3, 6}) + block({6, 0, 2}, {6.01, 3, 8});
    const Signal heard = response(corridor, {8, 1.5, 7}, 0.15);

    const double length = 2 * (std::hypot(1.99, 5) + 0.01) + 5;
    CHECK(heard.timeOfPeak() == Near{length / 343, 3e-4});
}

TEST_CASE_FIXTURE(AcousticStudio,
                  "closing the door lowers the level, and the treble more, without a click")
{
    Vector3 source(-4, 1.5, -3);
    placeListener(3, 1.5, -1);
    SUBCASE("out of sight") {}
    SUBCASE("in plain sight")
    {
        source = {-4, 1.5, 2.5};
        placeListener(3, 1.5, 2.5);
    }

    send("0.4:Shutting.startTime=now");
    const auto heardOf = [&](std::string_view url) {
        return render(twoRooms() + doorSwing + soundAt(source, url), 2.4);
    };

    scratch.writeWave("noise.wav", {noise(0.2, 48000, 1)});
    const Signal heard = heardOf("noise.wav");
    const auto lossAt = [&](double frequency) {
        return decibels(heard.between(0.2, 0.4).bandGain(frequency) /
                        heard.between(2.2, 2.4).bandGain(frequency));
    };
    CHECK(lossAt(250) > 10);
    CHECK(lossAt(4000) > lossAt(250) + 6);

    scratch.writeWave("low.wav", {sine(200, 1)});
    CHECK(heardOf("low.wav").between(0.4, 2.4).clickLevel() < 1e-4);
}

TEST_CASE_FIXTURE(OcclusionStudio, "a door that jumps shut is heard as a fade")
{
    placeListener(3, 1.5, 2.5);
    send("0.2:Door.rotation=0 1 0 0");
    const Signal heard = render(twoRooms() + soundAt({-4, 1.5, 2.5}, "steady.wav"), 0.8);

    CHECK(heard.at(0.18) == Near{0.5, 1e-4});
    CHECK(decibels(heard.at(0.79) / 0.5) == Near{-20, 1.5});
    CHECK(heard.between(0.1, 0.8).clickLevel() < 2e-4);
}

TEST_CASE_FIXTURE(AcousticStudio,
                  "the OpenAL back end takes the level of a shadow, and says what it lacks")
{
    settings.backEnd = backEndNamed("openal");
    placeListener(0, 0, 5);
    const Signal heard =
        render(block({-99, -99, -0.01}, {99, 1, 0.01}) + soundAt({0, 0, -5}, "tone.wav"), 0.3);

    const double detour = detourOverEdge({0, 0, -5}, {0, 0, 5}, 1);
    CHECK(-decibels(heard.between(0.1, 0.3).amplitudeAt(1000) / 0.5) ==
          Near{maekawaLoss(detour, 707), 1});
    CHECK(warnings == Containing{"no reflections or reverberation"});
}

} // namespace scenesound::core::test
