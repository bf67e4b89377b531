#include "nodes/sound/rolloff.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {

DistanceLaw DistanceLaw::inverse(double reference, double rolloff, double leastGain,
                                 double greatestGain)
{
    return {.kind = Kind::Inverse,
            .reference = reference,
            .slope = rolloff / reference,
            .leastGain = leastGain,
            .greatestGain = greatestGain};
}

DistanceLaw DistanceLaw::linear(double reference, double slope)
{
    return {.reference = reference, .slope = slope};
}

DistanceLaw DistanceLaw::linearBetween(double first, double second, double fall)
{
    if (first == second) {
        return constant(1 - fall);
    }
    return {.reference = std::min(first, second),
            .slope = fall / std::abs(second - first),
            .leastGain = 1 - fall};
}

DistanceLaw DistanceLaw::exponential(double reference, double rolloff)
{
    return {.kind = Kind::Exponential, .reference = reference, .slope = rolloff / reference};
}

DistanceLaw DistanceLaw::constant(double gain)
{
    return {.leastGain = gain, .greatestGain = gain};
}

double DistanceLaw::gainAt(double distance) const
{
    if (kind == Kind::Exponential) {
        return std::pow(std::max(distance / reference, 1.0), -slope * reference);
    }

    const double fall = slope * (std::clamp(distance, leastDistance, greatestDistance) - reference);
    if (kind == Kind::Linear) {
        return std::clamp(1 - fall, leastGain, greatestGain);
    }

    // With a rolloff above 1, the curve has its pole in front of the source.
    return 1 + fall > 0 ? std::clamp(1 / (1 + fall), leastGain, greatestGain) : greatestGain;
}

double DistanceLaw::reach() const
{
    const bool comesToZero = kind == Kind::Linear && slope > 0 && leastGain == 0;
    return comesToZero ? std::min(reference + 1 / slope, farthestReach) : farthestReach;
}

double DistanceLaw::distanceOfGain(double gain) const
{
    const double wanted = std::max(gain, gainAt(farthestReach));
    double nearer = std::min(reference, farthestReach);
    double further = farthestReach;
    while (further - nearer > 1e-6) {
        const double middle = (nearer + further) / 2;
        (gainAt(middle) > wanted ? nearer : further) = middle;
    }
    return nearer;
}

double Cone::gainAt(double cosine) const
{
    const double angle = 2 * std::acos(cosine);
    if (angle <= innerAngle) {
        return 1;
    }
    return angle >= outerAngle
               ? outerGain
               : std::lerp(1.0, outerGain, (angle - innerAngle) / (outerAngle - innerAngle));
}

} // namespace scenesound::core
