#pragma once

#include "renderer/back_end/back_end.h"
#include "renderer/planning/voice_planner.h"

namespace scenesound::core {

/// The scene thread's half of the back ends that play voices.
class Planner : public BackEnd {
public:
    [[nodiscard]] const Acoustics* acoustics() const override { return voices_.acoustics(); }

protected:
    /// The voices' own placements are for `panned`.
    Planner(const MixSettings& settings, const OutputLayout& panned, Vantage::Shapes shapes)
        : BackEnd(settings), spatializer_(Spatializer::create(panned, settings.format.rate)),
          voices_(this->settings(), spatializer_, {.shapes = shapes})
    {
    }

    [[nodiscard]] const Spatializer& spatializer() const { return spatializer_; }
    [[nodiscard]] SpscQueue<BlockPlan>& plans() { return voices_.plans(); }

private:
    void recordStep() override
    {
        voices_.beginStep(tree(), tree().listener(), steps());
        voices_.record(tree().changedSources(), graph().runs());
        voices_.record(graph().runs().unlisted, graph().runs());
    }

    void planBlock(std::int64_t number) override { voices_.planBlock(number); }
    void planLastBlock(std::int64_t number) override { voices_.planLastBlock(number); }
    [[nodiscard]] bool hasSoundOnItsWay() const override { return voices_.isRingingOut(); }

    Spatializer spatializer_;
    VoicePlanner voices_;
};

} // namespace scenesound::core
