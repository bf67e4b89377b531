#pragma once

#include "renderer/planning/acoustic_planner.h"

namespace scenesound::core {

/// Follows the traced paths of one leg from block to block, so that each has its own delay,
/// direction and Doppler shift between the traces too. Scene thread.
class PathFollower {
public:
    /// The sound that comes by the straight way at the end of a block.
    struct Straight {
        Situation situation;
        const Trajectory& path; ///< Of its source.
        double emittedAt;
        double level; ///< The Sound's, before attenuation.
    };

    /// Has the source traced for the first time.
    PathFollower(const Straight& straight, const EmitterIdentity& emitter,
                 AcousticPlanner& planner);

    /// Whether blocks have gone by without it. It is then of no more use.
    [[nodiscard]] bool hasLapsed() const { return planner_.acoustics().hasLapsed(*ticket_); }

    [[nodiscard]] const AcousticSetup& setup() const { return setup_; }

    /// Takes a block. `voice` is how it would be heard in the open. For a mixer without paths, that
    /// is changed instead, and there is no result.
    std::optional<AcousticState> follow(const Straight& straight, VoiceState& voice,
                                        const EmitterIdentity& emitter, PlannedBlock& block);

private:
    struct Tap {
        SidePath path;
        BandWeights weights;
        std::uint64_t id = 0;
        std::optional<double> lag = {};

        /// In metres: how far it is behind the change of length that the last trace has brought,
        /// and how much of that it makes up in a second.
        double slip = 0;
        double slipSpeed = 0;
    };

    /// For a mixer without paths: how all that is left differs from the sound in the open.
    struct Remainder {
        double gain;
        Vector3 displacement;
    };

    void takeTrace(const Situation& situation);
    void advance(Tap& tap, const Straight& straight, const Propagation& propagation,
                 double duration);
    void planSends(float scale, BlockPlan& plan) const;
    void foldInto(VoiceState& voice, const Situation& situation, const PlannedBlock& block);

    AcousticPlanner& planner_;
    std::shared_ptr<Acoustics::Ticket> ticket_;
    AcousticSetup setup_;
    std::uint64_t revision_ = 0;
    std::vector<Tap> taps_;
    BandWeights straightWeights_;
    std::array<BandWeights, roomCount> reverberantWeights_;
    double followedUntil_ = -never;

    std::optional<Remainder> remainder_;
};

} // namespace scenesound::core
