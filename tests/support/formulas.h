#pragma once

#include "nodes/geometry.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numbers>

/// The standard's rules and the physics, written out plainly and apart from the code under test.
namespace scenesound::core::test::formula {

inline constexpr double speedOfSound = 343;

/// VRML97 6.42.
inline double attenuation(double distance, double innerRadius, double outerRadius)
{
    const double share = std::max(distance - innerRadius, 0.0) / (outerRadius - innerRadius);
    return distance > outerRadius ? 0 : std::pow(10, -share);
}

/// From an ellipsoid's focus to its surface, at an angle to its axis.
inline double radius(double front, double back, double cosine)
{
    return 2 * front * back / ((front + back) - (front - back) * cosine);
}

/// The left and the right gain of a source at `offset` in the listener's frame (VRML97 7.3.4.2).
inline std::array<double, 2> pan(const Vector3& offset)
{
    const double right =
        0.5 + std::asin(offset.x() / std::hypot(offset.x(), offset.z())) / std::numbers::pi;
    return {1 - right * right, 1 - (1 - right) * (1 - right)};
}

inline constexpr double degree = std::numbers::pi / 180;

/// In the listener's frame, for degrees to the left of the front and above the horizon.
inline Vector3 direction(double azimuth, double elevation = 0)
{
    return Eigen::AngleAxisd(azimuth * degree, Vector3::UnitY()) *
           (Eigen::AngleAxisd(elevation * degree, Vector3::UnitX()) * -Vector3::UnitZ());
}

/// The real spherical harmonic of an ACN index with its SN3D weight, as AmbiX defines it.
inline double harmonic(unsigned index, const Vector3& direction)
{
    const auto rank = static_cast<unsigned>(std::sqrt(index));
    const int order = static_cast<int>(index) - static_cast<int>(rank * rank + rank);
    const auto size = static_cast<unsigned>(std::abs(order));

    const double azimuth = std::atan2(-direction.x(), -direction.z());
    const double weight = std::sqrt((order == 0 ? 1 : 2) * std::tgamma(rank - size + 1) /
                                    std::tgamma(rank + size + 1));
    return weight * std::assoc_legendre(rank, size, direction.normalized().y()) *
           (order < 0 ? std::sin(size * azimuth) : std::cos(size * azimuth));
}

/// So many directions, spread evenly over the sphere on a spiral.
inline std::vector<Vector3> spiral(int count)
{
    std::vector<Vector3> directions;
    for (int index = 0; index < count; ++index) {
        const double height = (2 * index + 1.0) / count - 1;
        directions.push_back(direction(137.508 * index, std::asin(height) / degree));
    }
    return directions;
}

using Path = std::function<Vector3(double time)>;

/// Evenly from each point to the next, at the given times, and on from the first after the last.
inline Path polyline(const std::vector<std::pair<double, Vector3>>& points)
{
    return [points](double time) {
        time = time > 0 ? std::fmod(time, points.back().first) : time;
        std::size_t next = 1;
        while (points[next].first < time) {
            ++next;
        }
        const auto& [start, from] = points[next - 1];
        const auto& [end, to] = points[next];
        return Vector3(from + (time - start) / (end - start) * (to - from));
    };
}

/// When the sound that is heard at `time` left a source that is slower than sound.
inline double emissionTime(const Path& source, const Vector3& listener, double time)
{
    double emitted = time;
    for (double earlier = time + 1; std::abs(emitted - earlier) > 1e-11;) {
        earlier = emitted;
        emitted = time - (listener - source(emitted)).norm() / speedOfSound;
    }
    return emitted;
}

} // namespace scenesound::core::test::formula
