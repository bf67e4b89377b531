#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

namespace scenesound {

/// Samples of one channel.
struct AudioBlock {
    std::span<float> samples;

    /// Of the first sample: seconds into the clip, counting on through each loop. It is below 0 for
    /// the silence that leads up to a clip's start.
    double mediaTime = 0;
};

/// A program's own step in the flow graph. It stands after the demultiplexer, so it works on one
/// channel at the clip's own rate, before pitch, delay and Doppler.
class Stage {
public:
    virtual ~Stage() = default;

    /// Changes the samples in place. Blocks vary in length, and no frame comes twice or out of
    /// order. On any one of the audio threads: it must not allocate, free, lock or wait.
    virtual void process(AudioBlock block) noexcept = 0;
};

struct StageContext {
    std::string_view soundName; ///< The Sound's DEF name, or nothing.
    std::size_t channel = 0;
    double rate = 0;           ///< The clip's, in frames a second.
    std::uint64_t soundId = 0; ///< That of its SoundSource and its SoundStatus.
};

/// Makes a stage for a voice that is about to start, or returns null to leave that voice alone.
/// Called on the scene thread, where the stage is destroyed too.
using StageFactory = std::function<std::unique_ptr<Stage>(const StageContext&)>;

} // namespace scenesound
