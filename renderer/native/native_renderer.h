#pragma once

#include "renderer/native/native_mixer.h"
#include "renderer/planning/planner.h"

namespace scenesound::core {

/// The back end that mixes with the project's own kernels.
class NativeRenderer : public Planner {
public:
    /// A sink must outlive it, and gets the sound in the place of the output.
    explicit NativeRenderer(const MixSettings& settings, StemSink* stems = nullptr)
        : Planner(settings, settings.layout, Vantage::Shapes::InFull),
          mixer_(settings, spatializer(), plans(), &graph().player(), stems)
    {
    }

    using Planner::spatializer;

    [[nodiscard]] Mixer& mixer() override { return mixer_; }

private:
    NativeMixer mixer_;
};

} // namespace scenesound::core
