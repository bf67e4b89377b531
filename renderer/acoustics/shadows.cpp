#include "renderer/acoustics/shadows.h"

namespace scenesound::core {

Shadows::Shadows(const Obstacles& obstacles, Vector3 source, const Propagation& propagation)
    : obstacles_(obstacles), source_(std::move(source)), propagation_(propagation),
      medium_(propagation)
{
}

Bands Shadows::at(const Vector3& listener)
{
    Sight sight(obstacles_, source_, listener);
    occlusion_.traceThrough(sight);

    if (propagation_.hasDiffraction) {
        if (!fan_ && occlusion_.isBlocked()) {
            fan_ = Fan::fromSource(sight);
        }
        occlusion_.trace(sight, {fan_ ? &*fan_ : nullptr}, medium_, Occlusion::Effort::Searching);
    }

    Bands amplitude = occlusion_.straight(propagation_);
    if (occlusion_.bent()) {
        amplitude += occlusion_.bent()->gain;
    }
    return amplitude.square();
}

} // namespace scenesound::core
