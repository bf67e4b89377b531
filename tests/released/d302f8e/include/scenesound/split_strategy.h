#pragma once

#include <scenesound/space.h>
#include <scenesound/speaker.h>

#include <optional>
#include <string_view>
#include <vector>

namespace scenesound {

/// All that a scene says about where the channels of a Sound might stand.
struct SplitGeometry {
    struct Box {
        Vec3 least;
        Vec3 greatest;
    };

    /// A node that the Sound's metadata names.
    struct Anchor {
        Matrix4 toWorld;           ///< From the node's own coordinates.
        std::optional<Box> bounds; ///< In its own coordinates.
        Vec3 position;             ///< In its own coordinates.
    };

    std::vector<Speaker> channels;
    Matrix4 toWorld; ///< From the Sound's coordinates.
    Vec3 location;   ///< In the Sound's coordinates.
    std::vector<Anchor> anchors;
    std::vector<Vec3> offsets; ///< The metadata's `channelPositions`.
};

/// Decides where the channels of a source are heard from. Each place is a mono split.
///
/// With fewer splits than channels, channel c goes to split c mod splits. With more, split s plays
/// channel s mod channels. All calls are on the scene thread.
class MultiChannelSplitStrategy {
public:
    virtual ~MultiChannelSplitStrategy() = default;

    /// As `--split` and `Settings::split` take it.
    [[nodiscard]] virtual std::string_view name() const = 0;

    /// Whether the scene gives what the strategy needs.
    [[nodiscard]] virtual bool canPlace(const SplitGeometry& /*geometry*/) const { return true; }

    /// Whether to use it unasked. It is offered each Sound before the standard strategies are.
    [[nodiscard]] virtual bool suits(const SplitGeometry& /*geometry*/) const { return false; }

    /// At least one position, in world space. Called whenever the geometry has changed.
    [[nodiscard]] virtual std::vector<Vec3> place(const SplitGeometry& geometry) const = 0;
};

} // namespace scenesound
