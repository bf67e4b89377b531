#pragma once

#include "renderer/flow/block.h"

#include <functional>
#include <memory>
#include <string_view>

namespace scenesound::core {

/// A program's own step in the flow graph. It stands after the demultiplexer, so it works on one
/// channel at the clip's own rate, before pitch, delay and Doppler.
class Stage {
public:
    virtual ~Stage() = default;

    /// Changes the samples in place. Blocks vary in length, and each frame comes once, in order.
    /// On any one of the audio threads: it must not allocate, free, lock or wait.
    virtual void process(AudioBlock block) noexcept = 0;
};

struct StageContext {
    std::string_view soundName; ///< The Sound's DEF name, or nothing.
    std::size_t channel = 0;
    double rate = 0;
};

/// Makes a stage for a voice that is about to start, or returns null to leave that voice alone.
/// Called on the scene thread, where the stage is destroyed too.
using StageFactory = std::function<std::unique_ptr<Stage>(const StageContext&)>;

} // namespace scenesound::core
