#include "renderer/dsp/resampler.h"
#include "tests/acoustics/buildings.h"
#include "tests/support/formulas.h"

namespace scenesound::core::test {
namespace {

struct ImageArrival {
    double time;
    double height;
};

/// Allen and Berkley's images of up to second order, against a straight sound of height 1.
std::vector<ImageArrival> imageArrivals(const Vector3& room, const Vector3& source,
                                        const Vector3& listener, double absorption)
{
    std::vector<ImageArrival> arrivals;
    for (int index = 0; index < 125; ++index) {
        const Eigen::Vector3i cell(index % 5 - 2, index / 5 % 5 - 2, index / 25 - 2);
        Vector3 image;
        for (int axis = 0; axis < 3; ++axis) {
            image[axis] = cell[axis] * room[axis] +
                          (cell[axis] % 2 == 0 ? source[axis] : room[axis] - source[axis]);
        }
        if (const int order = cell.lpNorm<1>(); order <= 2) {
            const double length = (image - listener).norm();
            arrivals.push_back({length / 343, std::pow(1 - absorption, order / 2.0) *
                                                  (source - listener).norm() / length});
        }
    }
    return arrivals;
}

/// A low-pass at a quarter of the rate, so many frames from its peak of 1.
double lowPulse(double offset)
{
    static const double peak = windowedSinc(0, 0.25, 24);
    return std::abs(offset) < 24 ? windowedSinc(offset, 0.25, 24) / peak : 0;
}

/// The signal between its samples, through that filter.
double lowPassedAt(const Signal& signal, double time)
{
    double sum = 0;
    const std::int64_t middle = std::llround(time * signal.rate);
    for (std::int64_t frame = std::max<std::int64_t>(middle - 23, 0); frame <= middle + 23;
         ++frame) {
        sum += signal.samples.at(static_cast<std::size_t>(frame)) *
               lowPulse(static_cast<double>(frame) - time * signal.rate);
    }
    return sum;
}

/// Each arrival is a pulse of that filter's shape. So what lies close together is foretold too.
double pulsesAt(const std::vector<ImageArrival>& arrivals, double time, double rate)
{
    double sum = 0;
    for (const ImageArrival& arrival : arrivals) {
        const double offset = (time - arrival.time) * rate;
        sum += arrival.height * lowPulse(offset);
    }
    return sum;
}

/// A shift of a third of a sample would show by as much as 0.5 dB does.
void checkArrivals(const Signal& heard, const std::vector<ImageArrival>& arrivals)
{
    double energy = 0;
    for (const ImageArrival& arrival : arrivals) {
        CAPTURE(arrival.time);
        for (const double frames : {-1.0, 0.0, 1.0}) {
            const double time = arrival.time + frames / heard.rate;
            CHECK(lowPassedAt(heard, time) ==
                  Near{pulsesAt(arrivals, time, heard.rate), 0.01 * arrival.height});
        }
        energy += arrival.height * pulsesAt(arrivals, arrival.time, heard.rate);
    }

    // Nothing else has come.
    const Signal foretold =
        sampled([&](double time) { return pulsesAt(arrivals, time, heard.rate); },
                heard.duration() - 0.001);
    const Signal filtered =
        sampled([&](double time) { return lowPassedAt(heard, time); }, heard.duration() - 0.001);
    CHECK(filtered.largestDifference(foretold) < 0.01 * std::sqrt(energy));
}

const std::string loneWall =
    block({-15, -10, -10.3}, {15, 10, -10}, acousticLook("absorption 0.19"));

} // namespace

TEST_CASE_FIXTURE(AcousticStudio,
                  "a shoebox gives the echoes of its images, of first and second order")
{
    propagation().hasReverberation = false;
    const Vector3 room(9, 4, 6.5);
    const std::string look = acousticLook("absorption 0.3 specular 0.7");
    Vector3 source(2.1, 1.3, 1.7);
    Vector3 listener(6.2, 1.8, 4.4);
    std::string walls = shoebox(room, look);

    SUBCASE("of six blocks") {}
    SUBCASE("of one Box")
    {
        walls = block(Vector3::Zero(), room, look);
    }
    SUBCASE("where echoes pass exactly through its edges")
    {
        source = {2, 1.5, 3};
        listener = {6, 1.5, 3};
    }
    SUBCASE("in blocks of 37 frames")
    {
        settings.mix.format.frames = 37;
    }

    placeListener(listener.x(), listener.y(), listener.z());
    checkArrivals(response(walls, source, 0.08), imageArrivals(room, source, listener, 0.3));
}

TEST_CASE_FIXTURE(AcousticStudio,
                  "a shoebox that is turned and far from the origin echoes the same")
{
    propagation().hasReverberation = false;
    const Vector3 room(7, 3, 5);
    const Vector3 source(1.5, 1.1, 1.2);
    const Vector3 listener(5, 1.7, 3.1);
    const Affine placement = Eigen::Translation3d(300, 20, -500) * toRotation({0, 1, 0, 0.7});
    settings.world.listener = Affine(Eigen::Translation3d(placement * listener));

    const std::string walls = "Transform { translation 300 20 -500 rotation 0 1 0 0.7 children [" +
                              shoebox(room, acousticLook("absorption 0.1")) + "] }";
    checkArrivals(response(walls, placement * source, 0.07),
                  imageArrivals(room, source, listener, 0.1));
}

TEST_CASE_FIXTURE(AcousticStudio, "a lone wall gives one echo and no reverberation")
{
    placeListener(0, 0, 0);
    const Vector3 source(3, 0, 0);

    SUBCASE("near by")
    {
        const double length = std::hypot(3, 20);
        checkArrivals(response(loneWall, source, 0.15),
                      {{3 / 343.0, 1}, {length / 343, 0.9 * 3 / length}});
    }
    SUBCASE("far off, and the render waits for it")
    {
        const double length = std::hypot(3, 300);
        const Signal heard =
            response("Transform { translation 0 0 -140 children " + loneWall + "}", source, {});
        CHECK(lowPassedAt(heard, length / 343) == gainOf(0.9 * 3 / length, 0.1));
        CHECK(heard.between(0.02, length / 343 - 0.01).peak() == 0);
        CHECK(heard.duration() < length / 343 + 0.1);
    }
    SUBCASE("even if it scatters")
    {
        const Signal heard = response(block({-15, -10, -10.3}, {15, 10, -10}), source, 0.5);
        CHECK(heard.between(0.058, 0.06).peak() > 0.05);
        CHECK(heard.between(0.09, 0.5).peak() < 1e-6);
    }
}

TEST_CASE_FIXTURE(AcousticStudio, "an echo comes from the direction of its image")
{
    settings.mix.layout = StereoOutput();
    settings.world.listener = Affine(toRotation({0, 1, 0, -50 * formula::degree}));
    const std::vector<Signal> heard =
        renderChannels(loneWall + soundAt({3, 0, 0}, "click.wav"), 0.1);

    const double length = std::hypot(3, 20);
    const auto gains =
        formula::pan(toRotation({0, 1, 0, 50 * formula::degree}) * Vector3(3, 0, -20));
    for (std::size_t channel = 0; channel < 2; ++channel) {
        CHECK(lowPassedAt(heard[channel], length / 343) ==
              gainOf(0.5 * 0.9 * 3 / length * gains.at(channel), 0.1));
    }
}

TEST_CASE_FIXTURE(AcousticStudio, "an echo has a Doppler shift of its own")
{
    placeListener(0, 0, 20);
    const std::string tone = soundAt({0, 0, 10}, "tone.wav");
    const auto partsOf = [&](const std::string& scene) { return render(scene, 1).between(0.4, 1); };

    SUBCASE("from a source that flies from the listener to the wall")
    {
        const Signal heard =
            partsOf(loneWall + tone + animation("Sound.location", 2, {{0, 0, 10}, {0, 0, -10}}));
        CHECK(heard.frequencyNear(970, 15) == Near{1000 * 343.0 / 353, 0.05});
        CHECK(heard.frequencyNear(1030, 15) == Near{1000 * 343.0 / 333, 0.05});
        CHECK(heard.clickLevel() < 1e-4);
    }
    SUBCASE("from a wall that comes nearer")
    {
        const Signal heard = partsOf("DEF Wall Transform { children " + loneWall + "}" + tone +
                                     animation("Wall.translation", 2, {{0, 0, 0}, {0, 0, 6}}));
        CHECK(heard.frequencyNear(1020, 6) == Near{1000 * 346.0 / 340, 1});
    }
    SUBCASE("but not without Doppler")
    {
        propagation().hasDoppler = false;
        const Signal heard =
            partsOf(loneWall + tone + animation("Sound.location", 2, {{0, 0, 10}, {0, 0, -10}}));
        CHECK(heard.amplitudeAt(1000 * 343.0 / 323) < 0.01);
        CHECK(heard.clickLevel() < 1e-3);
    }
}

TEST_CASE_FIXTURE(AcousticStudio,
                  "an echo that is only centimetres behind keeps its delay and level")
{
    placeListener(0, 0.3, 0);
    const std::string ground = block({-20, -1, -20}, {20, 0, 20}, acousticLook("absorption 0.19"));
    const Signal heard = response(ground, {4, 0.3, 0}, 0.05);

    const double length = std::hypot(4, 0.6);
    for (const double frequency : {500.0, 2000.0}) {
        const double phase = 2 * std::numbers::pi * frequency * (length - 4) / 343;
        CHECK(heard.bandGain(frequency) ==
              gainOf(std::abs(1.0 + std::polar(0.9 * 4 / length, phase)), 0.3));
    }
}

TEST_CASE_FIXTURE(AcousticStudio, "a wall's material sets the level of its echo in each band")
{
    placeListener(0, 0, 0);
    const auto mirroredBy = [&](const std::string& fields, double frequency) {
        const Signal heard =
            response(block({-15, -10, -10.3}, {15, 10, -10}, fields), {3, 0, 0}, 0.2);
        return std::pow(heard.between(0.05, 0.2).bandGain(frequency) * std::hypot(3, 20) / 3, 2);
    };

    CHECK(mirroredBy(acousticLook(""), 1000) == Near{1, 0.01});
    CHECK(mirroredBy(acousticLook("absorption 0.2 specular 0.6 diffuse 0.2"), 1000) ==
          Near{0.6, 0.01});
    CHECK(mirroredBy(acousticLook("diffuse 1"), 1000) == 0);
    CHECK(mirroredBy(acousticLook("absorption 0.2 refraction 0.5"), 1000) == Near{0.5, 0.01});

    // The documented default.
    CHECK(mirroredBy("", 1000) == Near{0.78 * 0.7, 0.02});
    CHECK(mirroredBy(acousticLook("absorption 1 enabled FALSE"), 1000) == Near{0.78 * 0.7, 0.02});

    const std::string carpet = R"(metadata MetadataString { name "material" value "Carpet" })";
    CHECK(mirroredBy(carpet, 125) == Near{0.95 * 0.97, 0.03});
    CHECK(mirroredBy(acousticLook(carpet), 4000) == Near{0.35 * 0.9, 0.03});

    const std::string bands = acousticLook(
        R"(metadata MetadataFloat { name "absorption" value [0.1 0.2 0.3 0.4 0.5 0.6] })");
    CHECK(mirroredBy(bands, 250) == Near{0.8, 0.02});
    CHECK(mirroredBy(bands, 2000) == Near{0.5, 0.02});
    CHECK(warnings.empty());

    mirroredBy(R"(metadata MetadataString { name "material" value "cheese" })", 1000);
    CHECK(warnings == Containing{"no acoustic material named 'cheese'; there are default, "});
    mirroredBy(R"(metadata MetadataFloat { name "absorption" value [0.1 0.2] })", 1000);
    CHECK(warnings == Containing{"absorption needs 1, 3, 6, 7 or 8 numbers, and has 2"});
    CHECK(mirroredBy(acousticLook("absorption 7"), 1000) == 0);
    CHECK(warnings == Containing{"absorption must be from 0 to 1"});
}

TEST_CASE_FIXTURE(AcousticStudio, "a small panel reflects the treble and little of the bass")
{
    placeListener(0, 0, 0);
    const Signal echo =
        response(block({-0.25, -0.25, -4.02}, {0.25, 0.25, -4}, acousticLook("")), {0, 0, -1}, 0.15)
            .between(0.015, 0.15);

    // It covers the first Fresnel zone from 343 / (0.25 (1/3 + 1/4)) = 2350 Hz on.
    CHECK(echo.bandGain(8000) == gainOf(1 / 7.0, 1));
    CHECK(echo.bandGain(500) == gainOf(500 / 2350.0 / 7, 3));
}

TEST_CASE_FIXTURE(AcousticStudio, "a sound that faces away is heard by way of the wall")
{
    placeListener(0, 0, 0);
    const Signal heard =
        renderFile(scratch.write("cone.x3dv", "#X3D V4.0 utf8\nPROFILE Full\n" + loneWall + R"(
            SpatialSound { location 0 0 -2 direction 0 0 -1 coneInnerAngle 1 coneOuterAngle 2
                children AudioClip { url "click.wav" loop TRUE } })"),
                   0.1)
            .front();

    CHECK(heard.between(0, 0.04).peak() == 0);
    CHECK(lowPassedAt(heard, 18 / 343.0) == gainOf(0.5 * 0.9 / 18, 0.1));
}

} // namespace scenesound::core::test
