#pragma once

#include "renderer/engine/world.h"

// A world seen from above, along -Y. A point is (x, z) in metres.

namespace scenesound::core {

using PlanPoint = Eigen::Vector2d;
using PlanArea = Eigen::AlignedBox2d;
using Outline = std::vector<PlanPoint>;

struct PlanSettings {
    /// The y of the plane that is shown. By default the listener's, if any sound reaches that.
    std::optional<double> height;

    /// By default, what holds the sounds and the Viewpoints near them.
    std::optional<PlanArea> area;

    /// Whether to leave out the sounds that do not play at the moment.
    bool isOnlyPlaying = false;
};

struct PlanEllipsoid {
    Outline outline;
    bool isInner = false;

    /// Otherwise it lies above or below the plane, and the outline is its shadow.
    bool isCut = false;
};

struct PlanSound {
    std::string label;
    PlanPoint position;
    bool isPlaying = false;
    std::vector<PlanEllipsoid> ellipsoids;

    /// Where channels stand, if that is elsewhere than at the Sound's location.
    std::vector<std::pair<std::size_t, PlanPoint>> splits;
};

struct PlanViewer {
    std::string label;
    PlanPoint position;
    PlanPoint forward; ///< Of length 1, or 0 for one who looks straight up or down.
};

struct FloorPlan {
    /// It points into the world, which must not step while the plan is in use.
    FloorPlan(const World& world, const PlanSettings& settings);

    double height = 0;
    PlanArea area;
    std::vector<const SoundSource*> sources;
    std::vector<PlanSound> sounds;
    std::vector<PlanViewer> viewpoints;
    PlanViewer listener;
    std::vector<Outline> shapes;
};

inline PlanPoint onPlan(const Vector3& point)
{
    return {point.x(), point.z()};
}

} // namespace scenesound::core
