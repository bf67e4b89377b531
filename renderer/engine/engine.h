#pragma once

#include "renderer/engine/end_finder.h"
#include "renderer/engine/engine_settings.h"
#include "renderer/output/audio_device.h"

namespace scenesound::core {

/// A world heard through a back end, stepped once a block. Offline and live it takes the
/// same steps, and so gives the same samples.
class Engine {
public:
    /// With an empty path the world is empty.
    Engine(const std::filesystem::path& file, const EngineSettings& settings,
           Diagnostics& diagnostics);

    /// Renders the next block on this thread, with the mixer's latency taken out. The samples are
    /// interleaved, and hold until the next call. There are none once the sound has ended.
    std::span<const float> render();

    /// Plays to the end, or until `shouldStop` says so, with this thread as the scene thread.
    /// The settings must have gone live.
    void play(AudioDevice& device, const std::function<bool()>& shouldStop);

    /// Steps the scene until this many blocks are planned, for a caller that runs the mixer itself.
    void planAhead(std::int64_t blocks);

    [[nodiscard]] World& world() { return world_; }
    [[nodiscard]] Mixer& mixer() { return backEnd_->mixer(); }

    /// Where the sound begins, in frames after the load: 0 unless it has joined late.
    [[nodiscard]] std::int64_t firstFrame() const
    {
        return firstBlock_ * static_cast<std::int64_t>(format_.frames);
    }

    /// Of the whole sound, once that is known.
    [[nodiscard]] std::optional<std::int64_t> lengthInFrames() const { return end_.end(); }
    [[nodiscard]] Ending ending() const { return end_.ending(); }

private:
    /// With settings that have a clock.
    Engine(const EngineSettings& settings, const std::filesystem::path& file,
           Diagnostics& diagnostics);

    /// Catches up with the scene, and gives it a back end. Returns the block at which that begins.
    std::int64_t join(const EngineSettings& settings);

    std::unique_ptr<BackEnd> backEnd_;
    BlockFormat format_;
    double sceneLead_;
    World world_;
    std::int64_t firstBlock_;
    EndFinder end_;
    std::int64_t steps_ = firstBlock_;
    std::vector<float> block_;
};

} // namespace scenesound::core
