#pragma once

#include "nodes/geometry.h"
#include "nodes/sound/rolloff.h"

#include <string>

namespace scenesound::core {

/// What ADM-OSC 1.0 knows of a source. Its room has x to the right, y ahead and z up, and a
/// distance of 1 stands for `metres`.
struct AdmObject {
    // One place in both forms, as each can hold what the other loses: an azimuth at distance 0, or
    // a corner of the cube. They differ only until the first is set.
    Vector3 polar{0, 0, 1}; ///< Azimuth to the left and elevation in degrees, and distance.
    Vector3 cartesian = Vector3::Zero();

    double width = 0;
    double referenceDistance = 1;
    double metres = 1;
    std::string name;

    void setPolar(const Vector3& place);
    void setCartesian(const Vector3& place);

    /// The level is full up to the reference distance, and inverse to the distance beyond.
    [[nodiscard]] DistanceLaw law() const;
};

/// Between the room's axes and X3D's.
Vector3 fromAdmAxes(const Vector3& place);
Vector3 toAdmAxes(const Vector3& place);

} // namespace scenesound::core
