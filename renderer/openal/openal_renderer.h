#pragma once

#include "renderer/planning/planner.h"

namespace scenesound::core {

/// The back end that gives each voice an OpenAL source, and lets OpenAL pan and shift it. OpenAL
/// mixes on its loopback device, so the output is the same live, pulled and in a file.
class OpenAlRenderer : public Planner {
public:
    /// Throws an Error if OpenAL cannot mix for the layout.
    explicit OpenAlRenderer(const MixSettings& settings);

    [[nodiscard]] Mixer& mixer() override { return *mixer_; }

private:
    std::unique_ptr<Mixer> mixer_;
};

} // namespace scenesound::core
