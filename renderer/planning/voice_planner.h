#pragma once

#include "renderer/dsp/spsc_queue.h"
#include "renderer/planning/emitter.h"
#include "renderer/planning/graph_runs.h"
#include "renderer/planning/listener_track.h"
#include "renderer/sound_tree/sound_tree.h"

#include <queue>

namespace scenesound::core {

class Acoustics;

/// Plans what one listener hears. It keeps the history of every emitter, and works out for each
/// block which voices there are and when their sound left the source. Scene thread.
class VoicePlanner {
public:
    /// The settings and the spatializer must outlive it.
    VoicePlanner(const MixSettings& settings, const Spatializer& spatializer,
                 const Vantage& vantage);
    VoicePlanner(const VoicePlanner&) = delete;
    VoicePlanner& operator=(const VoicePlanner&) = delete;
    ~VoicePlanner();

    /// Begins to take in a step. All three are read until the step's blocks are planned.
    void beginStep(const SoundTree& tree, const Listener& listener, const Steps& steps);

    /// Takes in sources that are new or have changed, each at most once a step.
    void record(std::span<SoundSource* const> sources, const GraphRuns& runs);

    /// Lets all other sources go.
    void keepOnly(std::span<SoundSource* const> sources);

    void planBlock(std::int64_t number);

    /// Plans a block in which all ends, and forgets the tree.
    void planLastBlock(std::int64_t number);

    /// Whether a sound that has ended is still on its way after the blocks that are planned.
    [[nodiscard]] bool isRingingOut() const;

    [[nodiscard]] SpscQueue<BlockPlan>& plans() { return plans_; }

    /// Null if it hears no shapes.
    [[nodiscard]] const Acoustics* acoustics() const;

private:
    struct SourceEmitters {
        std::uint64_t splitRevision = 0;
        std::vector<std::unique_ptr<Emitter>> emitters;
        double wakesAt = never; ///< On the listener's odometer, if it is among the sleepers.
    };

    /// Where on the odometer a source must be looked at again, and its slot.
    using Sleeper = std::pair<double, std::size_t>;

    void record(const SoundSource& source, std::span<const Run> runs);
    void dismiss(SourceEmitters& source, std::span<const Run> runs);
    void wakeSleepers(const ListenerPassage& listener);
    void putToSleep(std::size_t slot, double odometer, double clearance);
    void publish(const BlockPlan& plan);

    const MixSettings& settings_;
    const Spatializer& spatializer_;
    Vantage vantage_;
    std::optional<AirFilters> air_;
    std::unique_ptr<AcousticPlanner> acoustics_;
    SpscQueue<BlockPlan> plans_;
    LaneRoster lanes_;

    // Of the step.
    Steps steps_;
    Falloff falloff_ = Falloff::Standard;
    const Motion* listenerMotion_ = nullptr;

    std::optional<ListenerTrack> listener_;
    std::vector<SourceEmitters> sources_; ///< By slot.
    std::vector<std::unique_ptr<Emitter>> departed_;
    ChangeList<Emitter> awake_;
    std::priority_queue<Sleeper, std::vector<Sleeper>, std::greater<>> sleepers_;
};

} // namespace scenesound::core
