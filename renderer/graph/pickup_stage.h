#pragma once

#include "renderer/graph/source_stage.h"
#include "renderer/native/native_mixer.h"
#include "renderer/planning/voice_planner.h"

#include <deque>

namespace scenesound::core {

/// Voices as a source within an audio graph: what a ListenerPointSource hears, or the Sounds that
/// are a node's inputs. Each ear has a planner and a mixer as the native back end has them.
class PickupStage final : public SourceStage {
public:
    /// The spatializer is that of the settings' layout.
    PickupStage(const StageFormat& format, const GraphNode& node, MixSettings settings,
                std::shared_ptr<const Spatializer> spatializer);

    // For the scene thread.

    void record(const GraphNode& node, const SoundTree& tree, const GraphRuns& runs,
                const Steps& steps);

    /// Plans the quanta that end by this time.
    void planUpTo(double time);

    /// Whether sound that has ended at its source arrives after this frame.
    [[nodiscard]] bool hasSoundToCome(std::int64_t frame) const { return frame <= ringsUntil_; }

private:
    class Gate;

    struct Ear {
        Ear(const MixSettings& settings, const Spatializer& spatializer);

        VoicePlanner planner;
        NativeMixer mixer;
    };

    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    [[nodiscard]] bool isRestless() const override { return true; }
    [[nodiscard]] double fuseLevel() const override { return loopFuseLevel; }
    [[nodiscard]] std::shared_ptr<Take> makeTake(const Hearing& hearing) override;

    MixSettings settings_;
    std::shared_ptr<const Spatializer> spatializer_;
    bool isMicrophone_;
    std::deque<Ear> ears_; ///< Of two, each gives the channel of its own side.

    // The scene thread's.
    std::optional<std::int64_t> plannedQuanta_;
    std::uint64_t revision_ = 0;
    std::int64_t ringsUntil_ = -1;
    std::vector<SoundSource*> changed_;

    std::vector<float> interleaved_;
    Bus heard_;
};

} // namespace scenesound::core
