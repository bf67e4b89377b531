#pragma once

#include "renderer/acoustics/occlusion.h"

namespace scenesound::core {

/// The occlusion of one source at many places, for maps and reports.
class Shadows {
public:
    /// The obstacles must outlive it, and stay as they are.
    Shadows(const Obstacles& obstacles, Vector3 source, const Propagation& propagation);

    /// The share of the intensity that comes to a listener, straight or bent. It is quickest, and
    /// finds the most winding ways, where each place is next to the last.
    Bands at(const Vector3& listener);

private:
    const Obstacles& obstacles_;
    Vector3 source_;
    Propagation propagation_;
    Medium medium_;
    std::optional<Fan> fan_;
    Occlusion occlusion_;
};

} // namespace scenesound::core
