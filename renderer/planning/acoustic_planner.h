#pragma once

#include "renderer/acoustics/acoustics.h"
#include "renderer/planning/planning.h"

namespace scenesound::core {

/// Stands between the Acoustics and the plans: what all PathFollowers share, and the reverberation.
/// Scene thread.
class AcousticPlanner {
public:
    /// In seconds: the longest that an echo may come after the straight sound.
    static constexpr double longestLag = 1.25;

    /// The scene must outlive it. Throws as Acoustics do.
    AcousticPlanner(Scene& scene, const MixSettings& settings, Vantage::Shapes hearing,
                    const Affine& viewer);

    // Before a block's emitters, and after them.
    void beginBlock(const PlannedBlock& block);
    void finishBlock(PlannedBlock& block);

    [[nodiscard]] Acoustics& acoustics() { return acoustics_; }
    [[nodiscard]] const Acoustics& acoustics() const { return acoustics_; }
    [[nodiscard]] const BandFilterDesign& filters() const { return filters_; }

    /// Whether the mixer follows AcousticStates. Otherwise it takes only a gain and a direction.
    [[nodiscard]] bool plansPaths() const { return plansPaths_; }

    /// The share of its way that a smoothed value goes in a block.
    [[nodiscard]] float glide() const { return pace_.glide; }

    /// For a voice that starts now. Of very many, the later ones get only room for near echoes.
    [[nodiscard]] AcousticSetup setupOfNewVoice() const;

    /// The ids that follow it are kept for its parts of the reverberations.
    std::uint64_t newTapId() { return lastTapId_ += 1 + roomCount; }

    /// A voice sounds in this block, with this intensity before any way is taken. Its longest way
    /// lags by so many seconds.
    void noteSound(const TracedSource& source, double intensity, double lag);

    /// Whether echoes or reverberation go on after the blocks that are planned.
    [[nodiscard]] bool isRinging() const { return planned_ < quietFrom_; }

private:
    /// The FarRooms of one block, each weighted by how loud it is.
    struct FarRooms {
        Reverberator::Tuning decay;
        Enclosure::Shares shares{};
        float weight = 0;
    };

    void planReverberation(Room room, const Reverberator::Tuning& decay,
                           const Enclosure::Shares& shares, PlannedBlock& block);

    Acoustics acoustics_;
    BandFilterDesign filters_;
    BandFilter::Pace pace_;
    FarRooms farRooms_;
    std::optional<FarRooms> lastFarRooms_; ///< The mean of the last that there were.
    std::array<std::optional<Enclosure::Shares>, roomCount> shares_; ///< Smoothed.
    std::uint64_t lastTapId_ = 0;
    double planned_ = 0;
    double quietFrom_ = 0;
    bool plansPaths_;
};

} // namespace scenesound::core
