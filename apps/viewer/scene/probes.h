#pragma once

#include "apps/viewer/scene/display_list.h"
#include "nodes/pointing_device_sensor/pointing_sensor.h"

// Rays and balls against a DisplayList, in world space. The back of a face that would not be drawn
// is not there for them either.

namespace scenesound::core::view {

struct Hit {
    const PlacedShape* shape = nullptr;
    double distance = 0;
    SurfacePoint point;                    ///< Its normal faces the ray.
    Vector3 faceNormal = Vector3::UnitZ(); ///< So does this one, which is never smoothed.
};

enum class Targets : std::uint8_t { Visible, Obstacles };

/// The nearest.
std::optional<Hit> castRay(const DisplayList& list, const Sightline& ray, Targets targets,
                           double farthest = never);

struct Contact {
    const PlacedShape* shape;
    Vector3 point;
};

/// For each triangle of an obstacle that reaches into the ball, its point nearest to the centre.
std::vector<Contact> contactsOf(const DisplayList& list, const Vector3& centre, double radius);

} // namespace scenesound::core::view
