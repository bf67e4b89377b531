#pragma once

#include "nodes/geometry.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numbers>

/// The standard's rules and the physics, written out plainly and apart from the code under test.
namespace scenesound::test::formula {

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

} // namespace scenesound::test::formula
