#include "nodes/sound/rolloff.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {

DistanceLaw DistanceLaw::inverse(double reference, double rolloff, double leastGain,
                                 double greatestGain)
{
    return {.isInverse = true,
            .reference = reference,
            .slope = rolloff / reference,
            .leastGain = leastGain,
            .greatestGain = greatestGain};
}

DistanceLaw DistanceLaw::linear(double reference, double slope)
{
    return {.reference = reference, .slope = slope};
}

double DistanceLaw::gainAt(double distance) const
{
    const double fall = slope * (std::clamp(distance, leastDistance, greatestDistance) - reference);
    if (!isInverse) {
        return std::clamp(1 - fall, leastGain, greatestGain);
    }

    // With a rolloff above 1, the curve has its pole in front of the source.
    return 1 + fall > 0 ? std::clamp(1 / (1 + fall), leastGain, greatestGain) : greatestGain;
}

double DistanceLaw::reach() const
{
    return isInverse || slope == 0 ? farthestReach : std::min(reference + 1 / slope, farthestReach);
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
