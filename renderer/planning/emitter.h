#pragma once

#include "renderer/planning/leg.h"
#include "renderer/sound_tree/sound_source.h"

namespace scenesound::core {

/// A source in one step, as it is for one listener.
struct Sounding {
    const SoundSource& source;
    std::span<const Run> runs;
    double share; ///< A gain at the listener's end.
};

/// One mono split as the planner knows it: where it has been, how it has sounded, and
/// what of that is still on its way. Scene thread.
class Emitter {
public:
    Emitter(const Sounding& sounding, const MonoSplit& split, const Propagation& propagation,
            const Vantage& vantage, const Steps& steps);

    /// Takes a step of the scene.
    void record(const Sounding& sounding, const MonoSplit& split, const Motion& listener,
                const Steps& steps);

    /// The split is gone. What has left it still arrives. `runs` has the last news of them.
    void depart(std::span<const Run> runs, const Steps& steps);

    /// Whether anything is playing or on its way.
    [[nodiscard]] bool isSounding() const
    {
        return legs_.size() > 1 || !legs_.back().hearings.empty();
    }

    /// Whether something that has ended is still on its way.
    [[nodiscard]] bool isRingingOut() const;

    /// Plans a block. If the blocks after it need no plan until the emitter changes, returns how
    /// far the listener can go meanwhile, in metres: 0 if not even a turn of the head is allowed.
    std::optional<double> plan(PlannedBlock& block);

    /// Lets all its voices go.
    void silence(BlockPlan& plan);

    /// That of its source.
    [[nodiscard]] std::size_t slot() const { return slot_; }

    void prefetchParts(Hops hops) const noexcept;

    bool isListed = false;

private:
    void followShare(const Sounding& sounding, const Steps& steps);
    void followMotion(const Motion& motion, const Motion& listener, const Steps& steps);
    void jumpTo(Trajectory path, const Vector3& listener, double jumpTime);
    void updateHearings(std::span<const Run> runs, const Steps& steps);
    void addHearings(std::span<const Run> runs, const Steps& steps);
    void forgetOldHistory(const Steps& steps);
    [[nodiscard]] bool hasSettled(const PlannedBlock& block) const;
    [[nodiscard]] double clearance(const PlannedBlock& block) const;

    std::size_t slot_;
    EmitterIdentity identity_;
    Radiation radiation_;
    std::vector<Leg> legs_; ///< The present one is the last.

    // What takes the place of the identity's share, and when.
    double nextShare_;
    double nextShareAt_ = never;
};

} // namespace scenesound::core
