#include "renderer/spatial/spatializer.h"
#include "tests/support/checks.h"
#include "tests/support/formulas.h"

#include <numeric>
#include <random>

namespace scenesound::core::test {

namespace {

using formula::degree;
using formula::direction;

/// Under sanitizers, more directions would take half a minute and reach no further code.
#ifdef SCENESOUND_HAS_SANITIZERS
constexpr bool sweepsFully = false;
#else
constexpr bool sweepsFully = true;
#endif

/// The gains of an array's loudspeakers for any direction, without a scene in between.
class Array {
public:
    Array(std::vector<Vector3> directions, PanningMethod method,
          std::optional<std::size_t> order = std::nullopt)
        : speakers(std::move(directions))
    {
        SpeakerOutput layout{SpeakerArray(speakers.size()), method, order};
        for (std::size_t index = 0; index < speakers.size(); ++index) {
            layout.speakers[index].direction = speakers[index];
            layout.speakers[index].channel = index;
        }
        spatializer = Spatializer::create(layout, 48000);
    }

    [[nodiscard]] std::vector<double> gains(const Vector3& source) const
    {
        const auto& [panner, firstChannel] = spatializer.main;
        std::vector<float> bus(spatializer.busWidth);
        panner->pan({.offset = source.cast<float>()}, {},
                    std::span(bus).subspan(firstChannel, panner->width()));

        std::vector<double> result(speakers.size());
        for (const FilterPath& path : spatializer.paths) {
            result[path.output] += bus[path.input] * path.taps.front();
        }
        return result;
    }

    /// In decibels.
    [[nodiscard]] double power(const Vector3& source) const
    {
        const std::vector<double> all = gains(source);
        return decibels(std::sqrt(std::inner_product(all.begin(), all.end(), all.begin(), 0.0)));
    }

    /// The directions' mean, weighted with this power of the gains: Gerzon's vectors.
    [[nodiscard]] Vector3 centroid(const Vector3& source, int exponent) const
    {
        const std::vector<double> all = gains(source);
        Vector3 sum = Vector3::Zero();
        double weight = 0;
        for (std::size_t index = 0; index < all.size(); ++index) {
            sum += std::pow(all[index], exponent) * speakers[index];
            weight += std::pow(all[index], exponent);
        }
        return sum / weight;
    }

    std::vector<Vector3> speakers;
    Spatializer spatializer;
};

std::vector<Vector3> ringAt(const std::vector<double>& azimuths, double elevation = 0)
{
    std::vector<Vector3> ring;
    ring.reserve(azimuths.size());
    for (const double azimuth : azimuths) {
        ring.push_back(direction(azimuth, elevation));
    }
    return ring;
}

std::vector<Vector3> operator+(std::vector<Vector3> first, const std::vector<Vector3>& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Even ones, ones with holes, and ones that no sane person would build.
std::vector<std::vector<Vector3>> allSortsOfArrays()
{
    const std::vector<Vector3> seven = ringAt({30, -30, 0, 150, -150, 90, -90});
    std::vector<std::vector<Vector3>> arrays{
        ringAt({0}),
        ringAt({30, -30}),
        ringAt({90, -90}),
        ringAt({30, -30, 0, 110, -110}),
        seven,
        seven + ringAt({45, -45, 135, -135}, 45),
        seven + ringAt({0}, 90),
        ringAt({45, -45, 135, -135}, -35.26) + ringAt({45, -45, 135, -135}, 35.26),
        ringAt({20, -20}, -15) + ringAt({20, -20}, 15), // A wall.
        ringAt({0, 180}) + ringAt({0, 180}, 50),        // An arch.
        ringAt({0}, 90) + ringAt({0}, -90),
        formula::spiral(64)};

    std::mt19937 generator(4);
    for (std::size_t count = 3; count < 20; count += 2) {
        std::vector<Vector3> scattered = formula::spiral(100);
        std::ranges::shuffle(scattered, generator);
        scattered.resize(count);
        arrays.push_back(scattered);
    }
    return arrays;
}

double degreesBetween(const Vector3& first, const Vector3& second)
{
    return std::atan2(first.cross(second).norm(), first.dot(second)) / degree;
}

} // namespace

TEST_CASE("under VBAP a source in a loudspeaker's direction plays from that one alone")
{
    for (const std::vector<Vector3>& speakers : allSortsOfArrays()) {
        CAPTURE(speakers.size());
        const Array array(speakers, PanningMethod::Vbap);
        for (std::size_t index = 0; index < speakers.size(); ++index) {
            std::vector<double> alone(speakers.size());
            alone[index] = 1;
            checkAll(array.gains(7 * speakers[index]), alone, 1e-4);
        }
    }
}

TEST_CASE("VBAP and pairwise panning keep their power over the whole sphere, on any array")
{
    for (const std::vector<Vector3>& speakers : allSortsOfArrays()) {
        for (const PanningMethod method : {PanningMethod::Vbap, PanningMethod::Pairwise}) {
            CAPTURE(speakers.size());
            const Array array(speakers, method);
            std::size_t faults = 0;
            for (const Vector3& source :
                 formula::spiral(sweepsFully ? 2000 : 200) + speakers +
                     std::vector<Vector3>{{0, 1, 0}, {0, -1, 0}, {0, 0, 0}}) {
                const bool isRight = std::abs(array.power(source)) < 0.001 &&
                                     std::ranges::min(array.gains(source)) >= 0;
                faults += isRight ? 0 : 1;
            }
            CHECK(faults == 0);
        }
    }
}

TEST_CASE("VBAP's gains never jump, in a hole or overhead")
{
    for (const std::vector<Vector3>& speakers : allSortsOfArrays()) {
        CAPTURE(speakers.size());
        const Array array(speakers, PanningMethod::Vbap);
        double largestStep = 0;
        for (const Vector3& axis :
             sweepsFully ? formula::spiral(5) + ringAt({0, 90}) : ringAt({90})) {
            Vector3 source = axis.unitOrthogonal();
            std::vector<double> before = array.gains(source);
            for (int step = 0; step < 3600; ++step) {
                source = Eigen::AngleAxisd(0.1 * degree, axis) * source;
                const std::vector<double> after = array.gains(source);
                for (std::size_t index = 0; index < after.size(); ++index) {
                    largestStep = std::max(largestStep, std::abs(after[index] - before[index]));
                }
                before = after;
            }
        }
        CHECK(largestStep < 0.05);
    }
}

TEST_CASE("VBAP's loudspeakers, weighted with their gains, add up to the source's direction")
{
    const Array solid(formula::spiral(24), PanningMethod::Vbap);
    for (const Vector3& source : formula::spiral(200)) {
        CHECK(degreesBetween(solid.centroid(source, 1), source) < 0.001);
    }

    const Array ring(ringAt({30, -30, 0, 110, -110}), PanningMethod::Vbap);
    for (int azimuth = 0; azimuth < 360; azimuth += 7) {
        CHECK(degreesBetween(ring.centroid(direction(azimuth), 1), direction(azimuth)) < 0.001);
    }
}

TEST_CASE("amid four loudspeakers of a cube's face, VBAP favours neither diagonal")
{
    const Array cube(ringAt({45, -45, 135, -135}, -35.26) + ringAt({45, -45, 135, -135}, 35.26),
                     PanningMethod::Vbap);
    checkAll(cube.gains(direction(0)), {0.5, 0.5, 0, 0, 0.5, 0.5, 0, 0});
    checkAll(cube.gains(direction(0, 90)), {0, 0, 0, 0, 0.5, 0.5, 0.5, 0.5});
}

TEST_CASE("pairwise panning follows Chowning, and two loudspeakers mirror the rear")
{
    const Array five(ringAt({30, -30, 0, 110, -110}), PanningMethod::Pairwise);
    checkAll(five.gains(direction(50)), {std::sqrt(60.0 / 80), 0, 0, std::sqrt(20.0 / 80), 0});
    checkAll(five.gains(direction(-145)), {0, 0, 0, std::sqrt(35.0 / 140), std::sqrt(105.0 / 140)});

    const Array two(ringAt({30, -30}), PanningMethod::Pairwise);
    checkAll(two.gains(direction(15)), {std::sqrt(0.75), std::sqrt(0.25)});
    checkAll(two.gains(direction(165)), {std::sqrt(0.75), std::sqrt(0.25)});
    checkAll(two.gains(direction(-70)), {0, 1});
}

TEST_CASE("a ring that is tilted, or whose surrounds hang high, still pans as a ring")
{
    const std::vector<Vector3> home = ringAt({30, -30, 0}) + ringAt({110, -110}, 25);
    const std::vector<Vector3> tilted =
        ringAt({0}, 10) + ringAt({90, -90}) + ringAt({180}, -10) + ringAt({45, -45}, 7);

    for (const PanningMethod method : {PanningMethod::Vbap, PanningMethod::Pairwise}) {
        checkAll(Array(home, method).gains(direction(180)),
                 {0, 0, 0, std::sqrt(0.5), std::sqrt(0.5)});
        checkAll(Array(tilted, method).gains(direction(0)), {1, 0, 0, 0, 0, 0});
    }
}

TEST_CASE("where the loudspeakers form no rings, pairwise gives way to VBAP and says so")
{
    const std::vector<Vector3> speakers =
        ringAt({30, -30}) + ringAt({0}, -20) + ringAt({120, -120}, 25);
    const Array array(speakers, PanningMethod::Pairwise);
    CHECK(array.gains(direction(170)) ==
          Array(speakers, PanningMethod::Vbap).gains(direction(170)));
    CHECK(array.spatializer.warning.value_or("") == Containing{"vbap stands in"});

    const Array dome(ringAt({0, 90, 180, -90}) + ringAt({0}, 90), PanningMethod::Pairwise);
    CHECK_FALSE(dome.spatializer.warning);
    checkAll(dome.gains(direction(90, 22.5)), {0, std::sqrt(0.75), 0, 0, 0.5});
}

TEST_CASE("on an even ring, the ambisonic panners follow the plain formulas")
{
    const std::vector<Vector3> ring = ringAt({10, 70, 130, 190, 250, 310});
    const Array first(ring, PanningMethod::Ambisonic1);
    const Array second(ring, PanningMethod::Ambisonic2);
    CHECK_FALSE(second.spatializer.warning);

    for (int azimuth = 0; azimuth < 360; azimuth += 25) {
        for (std::size_t index = 0; index < ring.size(); ++index) {
            const double angle = degreesBetween(ring[index], direction(azimuth)) * degree;
            const double gain = (1 + 2 * std::cos(angle)) / 6;
            CHECK(first.gains(direction(azimuth))[index] == Near{gain});
            CHECK(second.gains(direction(azimuth))[index] ==
                  Near{gain + 2 * std::cos(2 * angle) / 6});
        }
    }

    const Array uneven(ringAt({30, -30, 0, 110, -110}), PanningMethod::Ambisonic1);
    CHECK(uneven.spatializer.warning.value_or("") == Containing{"allrad suits any array"});
}

TEST_CASE("on an even array, AllRAD is level, points at the source, and is as sharp as max-rE")
{
    // The largest roots of the Legendre polynomials of degree 2, 3 and 4 bound the sharpness.
    const std::array sharpest{0.5774, 0.7746, 0.8611};
    for (std::size_t order = 1; order <= 3; ++order) {
        CAPTURE(order);
        const Array array(formula::spiral(64), PanningMethod::Allrad, order);
        for (const Vector3& source : formula::spiral(50)) {
            CHECK(array.power(source) == Near{0, 0.5});
            CHECK(degreesBetween(array.centroid(source, 2), source) < 3);
            CHECK(array.centroid(source, 2).norm() == Near{sharpest.at(order - 1), 0.03});
        }
    }
}

TEST_CASE("AllRAD loses no direction on an array with holes")
{
    for (const std::vector<Vector3>& speakers : allSortsOfArrays()) {
        CAPTURE(speakers.size());
        const Array array(speakers, PanningMethod::Allrad);
        double farthestFromLevel = 0;
        for (const Vector3& source : formula::spiral(500)) {
            farthestFromLevel = std::max(farthestFromLevel, std::abs(array.power(source)));
        }
        CHECK(farthestFromLevel < 6);
    }
}

} // namespace scenesound::core::test
