#pragma once

#include "renderer/spatial/panner.h"
#include "renderer/spatial/sphere_mesh.h"

namespace scenesound::core {

/// How two loudspeakers share a voice that has gone the share s of the angle a between them.
enum class PairLaw : std::uint8_t {
    Vbap,     ///< As sin((1 - s) a) to sin(s a): vector base panning in a plane (Pulkki, 1997).
    Chowning, ///< As sqrt(1 - s) to sqrt(s) (Chowning, 1971).
};

/// Whether loudspeakers stand in one ring that is about level, and so can tell azimuths only.
bool isFlat(const Directions& speakers);

/// Pans between the two loudspeakers on each side of a voice's azimuth. An array of several heights
/// is taken as rings, and the two that lie above and below the voice share it by the same law.
///
/// Right overhead an azimuth means nothing, so from 60 degrees on a voice spreads round the ring.
class RingPanner final : public AmplitudePanner {
public:
    RingPanner(const Directions& speakers, PairLaw law);

    /// Not if a ring near the horizon is open to a side where the array has other loudspeakers.
    [[nodiscard]] bool suitsArray() const;

private:
    // Angles are in radians.

    struct Stop {
        float azimuth; ///< From the ring's middle.
        std::size_t speaker;
    };

    struct Ring {
        float lowest = 0;
        float highest = 0;

        /// The azimuth opposite its widest gap, as a direction in the level plane.
        Eigen::Vector2f middle;

        /// Whether it covers no more than a half circle. The other half is then mirrored onto it.
        bool isOneSided = false;

        std::vector<Stop> stops; ///< By rising azimuth.
    };

    static Ring makeRing(const Directions& speakers, const std::vector<std::size_t>& members);

    void addGains(const Eigen::Vector3f& direction, std::span<float> gains) const noexcept override;
    void addPair(const Ring& ring, const Eigen::Vector3f& direction, float gain,
                 std::span<float> gains) const noexcept;

    /// The gains of two neighbours, `width` apart, for a voice `angle` from the first.
    [[nodiscard]] Eigen::Vector2f share(float angle, float width) const noexcept;

    PairLaw law_;
    std::vector<Ring> rings_; ///< From the lowest up.
};

} // namespace scenesound::core
