#pragma once

#include "renderer/back_end/back_end.h"
#include "renderer/dsp/spsc_queue.h"
#include "renderer/planning/emitter.h"
#include "renderer/planning/listener_track.h"

#include <queue>

namespace scenesound::core {

/// The scene thread's half of the back ends that play voices. It keeps the history of every
/// emitter, and works out for each block which voices there are and when their sound left the
/// source.
class Planner : public BackEnd {
public:
    [[nodiscard]] bool isRingingOut() const override;

protected:
    /// The voices' own placements are for `panned`.
    Planner(const MixSettings& settings, const OutputLayout& panned);

    [[nodiscard]] const Spatializer& spatializer() const { return spatializer_; }
    [[nodiscard]] SpscQueue<BlockPlan>& plans() { return plans_; }

private:
    struct SourceEmitters {
        std::uint64_t splitRevision = 0;
        std::vector<std::unique_ptr<Emitter>> emitters;
        double wakesAt = never; ///< On the listener's odometer, if it is among the sleepers.
    };

    /// Where on the odometer a source must be looked at again, and its slot.
    using Sleeper = std::pair<double, std::size_t>;

    void recordStep() override;
    void planBlock(std::int64_t number) override;
    void planLastBlock(std::int64_t number) override;

    void record(const SoundSource& source);
    void dismiss(SourceEmitters& source, std::span<const Run> runs);
    void wakeSleepers(const ListenerPassage& listener);
    void putToSleep(std::size_t slot, double odometer, double clearance);
    void publish(const BlockPlan& plan);

    Spatializer spatializer_;
    SpscQueue<BlockPlan> plans_;
    LaneRoster lanes_;

    std::optional<ListenerTrack> listener_;
    std::vector<SourceEmitters> sources_; ///< By slot.
    std::vector<std::unique_ptr<Emitter>> departed_;
    ChangeList<Emitter> awake_;
    std::priority_queue<Sleeper, std::vector<Sleeper>, std::greater<>> sleepers_;
};

} // namespace scenesound::core
