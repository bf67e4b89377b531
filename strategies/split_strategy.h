#pragma once

#include "strategies/channel_layout.h"

#include <Eigen/Geometry>

#include <string_view>

namespace scenesound::core {

/// All that a scene says about where the channels of a Sound might stand.
struct SplitGeometry {
    /// A node that the Sound's metadata names.
    struct Anchor {
        Eigen::AffineCompact3d frame; ///< From the node's own coordinates to the world's.
        Eigen::AlignedBox3d bounds;   ///< In its own coordinates. May be empty.
        Eigen::Vector3d position;     ///< In its own coordinates.
    };

    ChannelLayout channels;
    bool isSoundField = false; ///< Whether they are spherical harmonics, which cannot be parted.
    Eigen::AffineCompact3d soundFrame; ///< From the Sound's coordinates to the world's.
    Eigen::Vector3d location;          ///< In the Sound's coordinates.
    std::vector<Anchor> anchors;
    std::vector<Eigen::Vector3d> offsets; ///< The metadata's `channelPositions`.
};

/// Decides where the channels of a source are heard from. Each place is a mono split.
///
/// With fewer splits than channels, channel c goes to split c mod splits. With more, split s plays
/// channel s mod channels.
class MultiChannelSplitStrategy {
public:
    virtual ~MultiChannelSplitStrategy() = default;

    [[nodiscard]] virtual std::string_view name() const = 0;

    /// Whether the scene gives what the strategy needs, so that it can be asked for by name.
    [[nodiscard]] virtual bool canPlace(const SplitGeometry& /*geometry*/) const { return true; }

    /// Whether the scene calls for this strategy unasked.
    [[nodiscard]] virtual bool suits(const SplitGeometry& geometry) const = 0;

    /// Adds at least one position, in world space. Called whenever the geometry has changed.
    virtual void place(const SplitGeometry& geometry,
                       std::vector<Eigen::Vector3d>& positions) const = 0;

    /// Whether the channels are fanned out in angle round their position, sharing its power.
    [[nodiscard]] virtual bool fansOut() const { return false; }
};

} // namespace scenesound::core
