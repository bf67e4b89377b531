#pragma once

#include "renderer/planning/hearing.h"
#include "renderer/planning/travel_time.h"

namespace scenesound::core {

class PathFollower;

/// An emitter's path from one jump to the next, and the sound that left it on the way. The delay
/// along one leg is continuous, so a voice can follow it.
class Leg {
public:
    explicit Leg(Trajectory start);
    Leg(Leg&& other) noexcept;
    Leg& operator=(Leg&& other) noexcept;
    ~Leg();

    /// Plans a block for each hearing, and drops those that are over.
    void plan(const EmitterIdentity& emitter, const Radiation& radiation, PlannedBlock& block);

    /// Lets all its voices go.
    void silence(BlockPlan& plan);

    /// As it was last known.
    [[nodiscard]] double travelTime() const { return travelTime_; }

    /// To be called when blocks go by unplanned.
    void loseTrack();

    Trajectory path;
    std::vector<Hearing> hearings;

    /// Whether it has gone along with the listener's last jump, which it then ignores.
    bool isCarried = false;

private:
    /// The way from the leg to the listener over one block.
    struct Passage {
        double emittedAt = 0; ///< What is heard at the block's end.
        Vector3 offset;

        /// Its `change` and `curvature` are the Doppler shift, even where there is no delay.
        DelayCurve delay;
    };

    /// No result where no sound arrives in the order in which it left.
    std::optional<Passage> trace(const Propagation& propagation, const Radiation& radiation,
                                 const PlannedBlock& block);

    [[nodiscard]] DelayCurve delayOf(const Hearing& hearing, const Passage& passage,
                                     const Propagation& propagation, const Radiation& radiation,
                                     const PlannedBlock& block) const;

    /// Returns whether the hearing is over.
    bool planHearing(Hearing& hearing, const Passage& passage, const EmitterIdentity& emitter,
                     const Radiation& radiation, PlannedBlock& block);

    /// Plans a block of a hearing's voice, which would have that state in the open.
    void soundAmongShapes(Hearing& hearing, VoiceState state, const Passage& passage,
                          const EmitterIdentity& emitter, const Radiation& radiation,
                          PlannedBlock& block);

    /// Of the last hearing that came to an end while it was heard.
    struct LastEnd {
        double time = -never;
        double delay = 0;
    };

    LastEnd lastEnd_;
    std::unique_ptr<PathFollower> paths_; ///< While it is heard among shapes.
    double travelTime_ = 0;
    bool isTracking_ = false; ///< Whether that is the travel time at the next block's start.
    std::optional<double> lastChange_;
    double lastCurvature_ = 0;
};

} // namespace scenesound::core
