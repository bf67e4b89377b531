#pragma once

#include "renderer/tracking/head_pose.h"

#include <span>

namespace scenesound::core {

/// A head without roll. In degrees: azimuth to the left, and elevation upwards.
struct BakedOrientation {
    float azimuth = 0;
    float elevation = 0;

    [[nodiscard]] Rotation rotation() const noexcept
    {
        return HeadAngles{azimuth, elevation}.orientation();
    }
};

/// Which orientations are baked. In degrees.
struct OrientationGrid {
    double spacing = 10;
    double lowest = -45;
    double highest = 90;

    /// Rings from the lowest up: those two, and each multiple of the spacing between them. Every
    /// ring has the front, the back and both sides.
    [[nodiscard]] std::vector<BakedOrientation> orientations() const;
};

/// Finds the nearest of some orientations by looking it up, a degree at a time.
class OrientationTable {
public:
    explicit OrientationTable(std::span<const BakedOrientation> orientations);

    /// The one that the smallest turn leads to. Audio thread.
    [[nodiscard]] std::size_t nearestTo(const Rotation& head) const noexcept;

    /// The same, but `present` stays unless another is clearly nearer: so a head that trembles on
    /// the border of two does not keep changing between them.
    [[nodiscard]] std::size_t nextAfter(std::size_t present, const Rotation& head) const noexcept;

private:
    std::vector<Rotation> rotations_;
    std::vector<std::uint16_t> nearest_; ///< By elevation from -90, and then by azimuth from 0.
};

} // namespace scenesound::core
