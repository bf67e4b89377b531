#pragma once

#include "renderer/acoustics/medium.h"
#include "renderer/acoustics/sight.h"
#include "renderer/dsp/reverberator.h"

namespace scenesound::core {

/// The space round the listener, as rays find it that bounce on and on.
///
/// Its decay is Eyring's: the mean loss at a surface, over the mean time between two. Both means
/// are taken over the rays, and a ray that escapes has lost all. So it falls steadily as a place
/// opens up, and is nothing beside a lone wall.
class Enclosure {
public:
    static constexpr std::size_t walkCount = 256;

    /// In seconds.
    static constexpr float longestDecay = 20;

    /// One ray's way.
    struct Walk {
        /// Each a little off its surface. The last stands for them all: it is drawn by their shares
        /// of the late sound, and the way is cut off there.
        std::vector<Vector3> turns;

        Vector3 lastNormal;
        Bands lateShare = Bands::Zero(); ///< Their sum.
    };

    /// A rough one has an eighth of the walks, and no `shares`.
    enum class Detail : std::uint8_t { Full, Rough };

    Enclosure(const Obstacles& obstacles, const Vector3& listener, const Medium& medium,
              Detail detail = Detail::Full);

    [[nodiscard]] const std::vector<Walk>& walks() const { return walks_; }

    /// What one walk adds to the late intensity of a source that has 1 at a metre's distance.
    [[nodiscard]] Bands lateIntensity(const Walk& walk, Sight& sight) const;

    /// The whole of it, for a source at the listener's own place.
    [[nodiscard]] const Bands& ownIntensity() const { return ownIntensity_; }

    /// The share of the sound that meets a further surface after its first.
    [[nodiscard]] float closedness() const { return closedness_; }

    [[nodiscard]] double meanFreePath() const { return meanFreePath_; }
    [[nodiscard]] const Reverberator::Tuning& decay() const { return decay_; }

    /// For each of the `directions()`, the share of the late sound that comes from about there.
    using Shares = std::array<float, Reverberator::outputCount>;
    [[nodiscard]] const Shares& shares() const { return shares_; }
    static const std::vector<Vector3>& directions();

private:
    struct Tally;

    void walk(std::size_t index, const Obstacles& obstacles, RayStretch ray, const Medium& medium,
              Tally& tally);
    void conclude(const Tally& tally, const Medium& medium);
    void shareOut();

    std::vector<Walk> walks_;
    Bands ownIntensity_ = Bands::Zero();
    Reverberator::Tuning decay_;
    Shares shares_{};
    double meanFreePath_ = 0;
    float closedness_ = 0;
};

} // namespace scenesound::core
