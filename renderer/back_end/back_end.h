#pragma once

#include "renderer/back_end/mixer.h"
#include "renderer/back_end/steps.h"
#include "renderer/graph/graph_planner.h"
#include "renderer/sound_tree/sound_renderer.h"

namespace scenesound::core {

class Acoustics;

/// A SoundRenderer that ends in a Mixer. This half runs on the scene thread, and turns steps of any
/// length into a plan for each block.
///
/// Plans lag a step behind the scene, and at least one fade: so a jump is known for what it is, and
/// a stop can fade out up to its exact sample.
class BackEnd : public SoundRenderer {
public:
    /// The tree's present time becomes the start of the next block to be planned.
    void initialize(const SoundTree& tree) override;

    void processUpdate() override;

    /// Before `initialize`: see `Steps::isTakeover`.
    void prepareTakeover() { steps_.isTakeover = true; }

    /// Fades out whatever is sounding.
    void deinitialize() override;

    [[nodiscard]] virtual Mixer& mixer() = 0;
    [[nodiscard]] std::int64_t plannedBlocks() const { return plannedBlocks_; }

    [[nodiscard]] ChannelLayout outputChannels() const override;
    [[nodiscard]] double reductionOf(const GraphNode& compressor) const override;

    /// Whether a sound that has ended still rings, or is on its way after the planned blocks.
    [[nodiscard]] bool isRingingOut() const
    {
        return graph_.outlets().isRinging() || hasSoundOnItsWay();
    }

    /// Whether a tail of the audio graph shows no sign of ending.
    [[nodiscard]] bool ringsOnAndOn() const { return graph_.outlets().ringsOnAndOn(steps_.now); }

    [[nodiscard]] GraphPlanner& graph() { return graph_; }

    /// As they are for the last planned block. Null if it hears no shapes.
    [[nodiscard]] virtual const Acoustics* acoustics() const { return nullptr; }

    /// How many frames of the scene's sound have come out of the mixer.
    [[nodiscard]] std::int64_t mixedFrames();

    /// Gives the host's output streams their sound, up to this frame or as far as it is mixed.
    void deliverStreams(std::optional<std::int64_t> end = std::nullopt);

    /// Of the last step, in seconds from the start of block 0.
    [[nodiscard]] double time() const { return steps_.now; }

    /// The blocks that end by this time are planned.
    [[nodiscard]] double horizon() const;

    /// Has the next step take so many seconds of sound, whatever it takes of the scene's clock.
    /// That shifts events and motion, and leaves the pitch of clips alone.
    void stretchNextStep(double duration) { nextStepDuration_ = duration; }

protected:
    explicit BackEnd(MixSettings settings) : settings_(std::move(settings)), graph_(settings_) {}

    [[nodiscard]] const MixSettings& settings() const { return settings_; }
    [[nodiscard]] const SoundTree& tree() const { return *tree_; }
    [[nodiscard]] const Steps& steps() const { return steps_; }

private:
    /// Takes in what the tree's last step has changed.
    virtual void recordStep() = 0;

    virtual void planBlock(std::int64_t block) = 0;

    /// Plans a block in which all ends, and forgets the tree.
    virtual void planLastBlock(std::int64_t block) = 0;

    [[nodiscard]] virtual bool hasSoundOnItsWay() const = 0;

    /// The audio graph is planned up to this time.
    [[nodiscard]] double graphHorizon() const;

    MixSettings settings_;
    GraphPlanner graph_;
    const SoundTree* tree_ = nullptr;
    Steps steps_;
    std::optional<double> nextStepDuration_;
    std::int64_t plannedBlocks_ = 0;
};

} // namespace scenesound::core
