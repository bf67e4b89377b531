#include "renderer/planning/radiation.h"

#include <cmath>

namespace scenesound::core {

Radiation::Radiation(double time, double level, const Ellipsoids& ellipsoids,
                     const Propagation& propagation)
    : wavefront_(propagation.wavefront), slowness_(1 / propagation.speedOfSound),
      farthestReach_(ellipsoids.reachBound()), shapes_(time, makeShape(level, ellipsoids))
{
}

void Radiation::add(double previousTime, double time, double level, const Ellipsoids& ellipsoids)
{
    const Shape& last = shapes_.newest().value;
    if (level != last.level || ellipsoids != last.ellipsoids) {
        farthestReach_ = std::max(farthestReach_, ellipsoids.reachBound());
        shapes_.add(previousTime, time, makeShape(level, ellipsoids));
    }
}

Radiation::Strength Radiation::strength(double time, const Vector3& offset, Falloff falloff) const
{
    const auto strengthOf = [&](const Shape& shape) {
        const Ray ray = shape.ellipsoids.rayTo(offset);
        return Strength{shape.level * ray.attenuation(falloff), ray.nearness()};
    };

    const auto [from, to, weight] = shapes_.blendAt(time);
    const Strength before = strengthOf(from);
    if (weight == 0) {
        return before;
    }
    const Strength after = strengthOf(to);
    return {std::lerp(before.gain, after.gain, weight),
            std::lerp(before.nearness, after.nearness, weight)};
}

double Radiation::level(double time) const
{
    const auto [from, to, weight] = shapes_.blendAt(time);
    return std::lerp(from.level, to.level, weight);
}

double Radiation::travelTime(double time, const Vector3& offset) const
{
    if (wavefront_ == Wavefront::Sphere) {
        return offset.norm() * slowness_;
    }

    const auto [from, to, weight] = shapes_.blendAt(time);
    return slowness_ * std::lerp(from.ellipsoids.wavefrontDistance(offset, from.longestReach),
                                 to.ellipsoids.wavefrontDistance(offset, to.longestReach), weight);
}

Matrix3 Radiation::orientation(double time) const
{
    const auto [from, to, weight] = shapes_.blendAt(time);
    const Rotation turn = from.ellipsoids.orientation().slerp(weight, to.ellipsoids.orientation());
    return (to.ellipsoids.isMirrored() ? -1 : 1) * turn.toRotationMatrix();
}

Radiation::Shape Radiation::makeShape(double level, const Ellipsoids& ellipsoids) const
{
    return {level, ellipsoids, wavefront_ == Wavefront::Ellipsoid ? ellipsoids.longestReach() : 0};
}

} // namespace scenesound::core
