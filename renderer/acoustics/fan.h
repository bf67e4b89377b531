#pragma once

#include "renderer/acoustics/sight.h"

#include <functional>

namespace scenesound::core {

/// In metres. A ray that meets nothing for so long has left into the open, or met a painted sky.
inline constexpr double longestFreePath = 200;

/// So many directions of length 1, spread evenly. None lies along an axis.
std::vector<Vector3> spiralDirections(std::size_t count);

/// How far one can see from a point, in each of a fixed set of directions.
struct Fan {
    static constexpr std::size_t spokeCount = 2048;
    static const std::vector<Vector3>& spokes();

    /// `look` is given the index of each spoke, and returns how far it is free.
    Fan(Vector3 centre, const std::function<double(std::size_t spoke)>& look);

    static Fan fromSource(Sight& sight);

    struct Crossing {
        std::size_t spoke;
        double distance;
    };

    /// The spokes that pass the plane of a face which is turned to the origin, and go on beyond it.
    [[nodiscard]] std::vector<Crossing> crossingsOf(const Hit& face) const;

    Vector3 origin;
    std::vector<double> lengths;
};

} // namespace scenesound::core
