#pragma once

#include "renderer/native/native_mixer.h"
#include "renderer/planning/planner.h"

namespace scenesound::core {

/// The back end that mixes with the project's own kernels.
class NativeRenderer : public Planner {
public:
    explicit NativeRenderer(const MixSettings& settings)
        : Planner(settings, settings.layout),
          mixer_(settings, spatializer(), plans(), &graph().player())
    {
    }

    [[nodiscard]] Mixer& mixer() override { return mixer_; }

private:
    NativeMixer mixer_;
};

} // namespace scenesound::core
