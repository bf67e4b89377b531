#include "services/server/adm_object.h"

#include "renderer/tracking/head_pose.h"

namespace scenesound::core {

void AdmObject::setPolar(const Vector3& place)
{
    const double azimuth = place[0] * radiansPerDegree;
    const double elevation = place[1] * radiansPerDegree;
    polar = place;
    cartesian = place[2] * Vector3(-std::cos(elevation) * std::sin(azimuth),
                                   std::cos(elevation) * std::cos(azimuth), std::sin(elevation));
}

void AdmObject::setCartesian(const Vector3& place)
{
    const double level = std::hypot(place.x(), place.y());
    cartesian = place;
    polar[2] = std::min(place.norm(), 1.0);
    if (level > 0) {
        polar[0] = std::atan2(-place.x(), place.y()) / radiansPerDegree;
    }
    if (polar[2] > 0) {
        polar[1] = std::atan2(place.z(), level) / radiansPerDegree;
    }
}

DistanceLaw AdmObject::law() const
{
    // In metres. With a reference of 0, nothing would be heard anywhere.
    constexpr double leastReference = 0.1;
    return DistanceLaw::inverse(std::max(referenceDistance * metres, leastReference), 1, 0, 1);
}

Vector3 fromAdmAxes(const Vector3& place)
{
    return {place.x(), place.z(), -place.y()};
}

Vector3 toAdmAxes(const Vector3& place)
{
    return {place.x(), -place.z(), place.y()};
}

} // namespace scenesound::core
