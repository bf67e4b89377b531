#pragma once

#include "renderer/dsp/channel_mixing.h"
#include "renderer/graph/computed_clip.h"
#include "renderer/graph/graph_stage.h"

namespace scenesound::core {

/// Takes channels from its input to its output: a Gain, or any of the channel nodes.
class MixingStage : public GraphStage {
public:
    MixingStage(const StageFormat& format, std::vector<Crossing> crossings)
        : GraphStage(format), crossings_(std::move(crossings))
    {
    }

protected:
    void process(const Quantum& /*quantum*/, const Bus& input, Bus& output) noexcept override
    {
        mixAcross(input, crossings_, {1, 1}, output);
    }

private:
    std::vector<Crossing> crossings_;
};

/// Does the same, and keeps its output for voices, an analysis or a stream.
class TapStage final : public MixingStage {
public:
    TapStage(const StageFormat& format, bool isDiscrete, std::shared_ptr<ComputedClip> clip)
        : MixingStage(format, mixingRule(format.inputs, format.outputs, isDiscrete)),
          clip_(std::move(clip))
    {
    }

private:
    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override
    {
        MixingStage::process(quantum, input, output);
        clip_->write(quantum.first, output);
    }

    [[nodiscard]] bool isRestless() const override { return true; }

    /// Its inputs have fuses of their own.
    [[nodiscard]] double fuseLevel() const override { return 1e18; }

    std::shared_ptr<ComputedClip> clip_;
};

} // namespace scenesound::core
