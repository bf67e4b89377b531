#pragma once

#include "renderer/native/mixer.h"
#include "renderer/planning/emitter.h"
#include "renderer/planning/listener_track.h"
#include "renderer/sound_tree/sound_renderer.h"

#include <queue>

namespace scenesound::core {

/// The back end that mixes with the project's own kernels.
///
/// This half runs on the scene thread. It keeps the history of every emitter and turns it into a
/// plan for each block, whatever the rate of the scene's steps. The Mixer follows the plans on the
/// audio thread. Plans lag a step behind the scene, and at least one fade: so a jump is known for
/// what it is, and a stop can fade out up to its exact sample.
class NativeRenderer : public SoundRenderer {
public:
    explicit NativeRenderer(MixSettings settings);

    /// The tree's present time becomes the start of the next block to be planned.
    void initialize(const SoundTree& tree) override;
    void processUpdate() override;

    /// Fades out whatever is sounding.
    void deinitialize() override;

    [[nodiscard]] Mixer& mixer() { return mixer_; }
    [[nodiscard]] std::int64_t plannedBlocks() const { return plannedBlocks_; }

    /// Whether a sound that has ended is still on its way after the blocks that are planned.
    [[nodiscard]] bool isRingingOut() const;

private:
    struct SourceEmitters {
        std::uint64_t splitRevision = 0;
        std::vector<std::unique_ptr<Emitter>> emitters;
        double wakesAt = never; ///< On the listener's odometer, if it is among the sleepers.
    };

    /// Where on the odometer a source must be looked at again, and its slot.
    using Sleeper = std::pair<double, std::size_t>;

    void record(const SoundSource& source);
    void dismiss(SourceEmitters& source, std::span<const Run> runs);
    void wakeSleepers(const ListenerPassage& listener);
    void putToSleep(std::size_t slot, double odometer, double clearance);
    void planNextBlock();
    void publish(const BlockPlan& plan);

    MixSettings settings_;
    SpscQueue<BlockPlan> plans_;
    Mixer mixer_;
    LaneRoster lanes_;
    std::int64_t plannedBlocks_ = 0;

    const SoundTree* tree_ = nullptr;
    Steps steps_;
    std::optional<ListenerTrack> listener_;
    std::vector<SourceEmitters> sources_; ///< By slot.
    std::vector<std::unique_ptr<Emitter>> departed_;
    ChangeList<Emitter> awake_;
    std::priority_queue<Sleeper, std::vector<Sleeper>, std::greater<>> sleepers_;
};

} // namespace scenesound::core
