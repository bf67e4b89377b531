#include "nodes/interpolation/linear_interpolators.h"

#include "nodes/geometry.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

Tuple blendLinearly(const Tuple& from, const Tuple& to, double weight)
{
    Tuple result{};
    for (std::size_t component = 0; component < result.size(); ++component) {
        result[component] = from[component] + weight * (to[component] - from[component]);
    }
    return result;
}

/// The hue is in sixths of a turn.
Tuple toHsv(const Tuple& colour)
{
    const auto [red, green, blue, unused] = colour;
    const double value = std::max({red, green, blue});
    const double chroma = value - std::min({red, green, blue});
    if (chroma <= 0 || value <= 0) {
        return {0, 0, value, 0};
    }

    double hue = 4 + (red - green) / chroma;
    if (value == red) {
        hue = (green - blue) / chroma;
    } else if (value == green) {
        hue = 2 + (blue - red) / chroma;
    }
    return {hue, chroma / value, value, 0};
}

Tuple toRgb(const Tuple& hsv)
{
    const auto primary = [&hsv](double ownHue) {
        const double away = std::abs(std::remainder(hsv[0] - ownHue, 6.0));
        return hsv[2] * (1 - hsv[1] * std::clamp(away - 1, 0.0, 1.0));
    };
    return {primary(0), primary(2), primary(4), 0};
}

} // namespace

FieldValue LinearInterpolator::evaluate(const KeyInterval& interval) const
{
    return singleValue(
        blendLinearly(keyValue(interval.from), keyValue(interval.to), interval.weight));
}

FieldValue OrientationInterpolator::evaluate(const KeyInterval& interval) const
{
    const Rotation from = toRotation(keyValue(interval.from));
    return toTuple(from.slerp(interval.weight, toRotation(keyValue(interval.to))));
}

FieldValue ColorInterpolator::evaluate(const KeyInterval& interval) const
{
    Tuple from = toHsv(keyValue(interval.from));
    Tuple to = toHsv(keyValue(interval.to));

    // Grey has no hue of its own. Other hues meet the short way round.
    if (from[1] == 0) {
        from[0] = to[0];
    }
    to[0] = to[1] == 0 ? from[0] : from[0] + std::remainder(to[0] - from[0], 6.0);

    return toRgb(blendLinearly(from, to, interval.weight));
}

FieldValue CoordinateInterpolator::evaluate(const KeyInterval& interval) const
{
    const std::size_t pointsPerKey = keyValues().size() / width() / keys().size();

    Floats result;
    result.reserve(pointsPerKey * width());
    for (std::size_t point = 0; point < pointsPerKey; ++point) {
        const Tuple blended = blend(keyValue(interval.from * pointsPerKey + point),
                                    keyValue(interval.to * pointsPerKey + point), interval.weight);
        for (const double component : std::span(blended).first(width())) {
            result.push_back(static_cast<float>(component));
        }
    }
    return result;
}

Tuple CoordinateInterpolator::blend(const Tuple& from, const Tuple& to, double weight) const
{
    return blendLinearly(from, to, weight);
}

Tuple NormalInterpolator::blend(const Tuple& from, const Tuple& to, double weight) const
{
    const Vector3 start = toVector(from).normalized();
    const Vector3 end = toVector(to).normalized();
    const double angle = weight * std::acos(std::clamp(start.dot(end), -1.0, 1.0));
    const Vector3 sideways = (end - start.dot(end) * start).normalized();
    return toTuple(Vector3(std::cos(angle) * start + std::sin(angle) * sideways));
}

} // namespace scenesound::core
