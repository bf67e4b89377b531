#pragma once

#include "nodes/geometry.h"
#include "scenegraph/scene.h"

// What a user can do to a scene: bind its Viewpoints and click its TouchSensors.

namespace scenesound::core {

struct TriggerReport {
    std::string name;      ///< The DEF name, or nothing.
    std::string reference; ///< What --viewpoint or --touch takes to mean it.
    std::string description;
    SourceLocation location;
    Affine pose;       ///< In world space. For a sensor, that of the group that holds it.
    bool isOn = false; ///< A Viewpoint is bound; a TouchSensor is enabled.
};

std::vector<TriggerReport> reportViewpoints(const Scene& scene);
std::vector<TriggerReport> reportTouchSensors(const Scene& scene);

} // namespace scenesound::core
