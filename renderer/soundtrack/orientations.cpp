#include "renderer/soundtrack/orientations.h"

namespace scenesound::core {
namespace {

constexpr long degreesInCircle = 360;
constexpr long degreesInQuarter = 90;

/// Straight up, the azimuth still tells which way the ears point.
constexpr long fewestInRing = 8;

void addRing(double elevation, double spacing, std::vector<BakedOrientation>& orientations)
{
    const double inQuarter = degreesInQuarter * std::cos(elevation * radiansPerDegree) / spacing;
    const long count = std::max(4 * std::lround(inQuarter + 1e-9), fewestInRing);
    for (long index = 0; index < count; ++index) {
        const double azimuth =
            static_cast<double>(degreesInCircle * index) / static_cast<double>(count);
        orientations.push_back(
            {static_cast<float>(azimuth > 180 ? azimuth - degreesInCircle : azimuth),
             static_cast<float>(elevation)});
    }
}

} // namespace

std::vector<BakedOrientation> OrientationGrid::orientations() const
{
    constexpr double tolerance = 1e-6;

    std::vector<BakedOrientation> all;
    addRing(lowest, spacing, all);
    for (auto ring = std::lround(std::floor(lowest / spacing + tolerance)) + 1;
         static_cast<double>(ring) * spacing < highest - tolerance; ++ring) {
        addRing(static_cast<double>(ring) * spacing, spacing, all);
    }
    if (highest > lowest) {
        addRing(highest, spacing, all);
    }
    return all;
}

/// Between two heads without roll, the cosine of half the turn is the product of those of half the
/// differences in azimuth and in elevation.
OrientationTable::OrientationTable(std::span<const BakedOrientation> orientations)
{
    Eigen::ArrayXf azimuths(orientations.size());
    Eigen::ArrayXf elevations(orientations.size());
    for (const BakedOrientation& orientation : orientations) {
        azimuths[std::ssize(rotations_)] = orientation.azimuth;
        elevations[std::ssize(rotations_)] = orientation.elevation;
        rotations_.push_back(orientation.rotation());
    }
    const auto closeness = [](const Eigen::ArrayXf& angles, long degrees) -> Eigen::ArrayXf {
        return ((angles - static_cast<float>(degrees)) * static_cast<float>(radiansPerDegree / 2))
            .cos()
            .abs();
    };

    Eigen::ArrayXXf byAzimuth(azimuths.size(), degreesInCircle);
    for (long azimuth = 0; azimuth < degreesInCircle; ++azimuth) {
        byAzimuth.col(azimuth) = closeness(azimuths, azimuth);
    }
    Eigen::ArrayXf product;
    for (long elevation = -degreesInQuarter; elevation <= degreesInQuarter; ++elevation) {
        const Eigen::ArrayXf byElevation = closeness(elevations, elevation);
        for (long azimuth = 0; azimuth < degreesInCircle; ++azimuth) {
            product = byAzimuth.col(azimuth) * byElevation;
            const auto best = std::ranges::find(product, product.maxCoeff());
            nearest_.push_back(static_cast<std::uint16_t>(best - product.begin()));
        }
    }
}

/// For a head without roll, these two angles are half the sum and half the difference of azimuth
/// and elevation. For any other they are those of the nearest head that has none.
std::size_t OrientationTable::nearestTo(const Rotation& head) const noexcept
{
    const double sum = std::atan2(head.y() + head.x(), head.w() + head.z()) / radiansPerDegree;
    const double difference =
        std::atan2(head.y() - head.x(), head.w() - head.z()) / radiansPerDegree;

    const long azimuth = (std::lround(sum + difference) + degreesInCircle) % degreesInCircle;
    const long elevation =
        std::clamp(std::lround(std::remainder(sum - difference, degreesInCircle)),
                   -degreesInQuarter, degreesInQuarter);
    return nearest_[static_cast<std::size_t>((elevation + degreesInQuarter) * degreesInCircle +
                                             azimuth)];
}

std::size_t OrientationTable::nextAfter(std::size_t present, const Rotation& head) const noexcept
{
    constexpr double clearlyNearer = 0.5 * radiansPerDegree;

    const std::size_t nearest = nearestTo(head);
    const double gain =
        head.angularDistance(rotations_[present]) - head.angularDistance(rotations_[nearest]);
    return gain > clearlyNearer ? nearest : present;
}

} // namespace scenesound::core
