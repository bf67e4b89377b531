#pragma once

#include "renderer/engine/outlook.h"
#include "renderer/native/native_renderer.h"
#include "renderer/output/audio_device.h"

namespace scenesound::core {

struct EngineSettings {
    WorldSettings world;
    MixSettings mix;

    /// In seconds. Without one, the sound ends when the last of it has arrived.
    std::optional<double> duration;

    /// In seconds: where a sound without a duration is cut off if something loops.
    std::optional<double> loopLimit;
};

enum class Ending : std::uint8_t { Duration, LastSoundArrived, LoopLimit, NothingPlays };

/// A world heard through the native back end, stepped once a block. Offline and live it takes the
/// same steps, and so gives the same samples.
class Engine {
public:
    Engine(const std::filesystem::path& file, const EngineSettings& settings,
           Diagnostics& diagnostics);

    /// Renders the next block on this thread, with the mixer's latency taken out. The samples are
    /// interleaved, and hold until the next call. There are none once the sound has ended.
    std::span<const float> render();

    /// Plays to the end, or until `shouldStop` says so, with this thread as the scene thread.
    /// The media's pacing must be RealTime.
    void play(AudioDevice& device, const std::function<bool()>& shouldStop);

    /// Steps the scene until this many blocks are planned, for a caller that runs the mixer itself.
    void planAhead(std::int64_t blocks);

    [[nodiscard]] World& world() { return world_; }
    [[nodiscard]] Mixer& mixer() { return renderer_.mixer(); }

    /// Of the whole sound, once that is known.
    [[nodiscard]] std::optional<std::int64_t> lengthInFrames() const { return length_; }
    [[nodiscard]] Ending ending() const { return ending_; }

private:
    void lookForEnd();

    NativeRenderer renderer_;
    BlockFormat format_;
    std::optional<double> loopLimit_;
    double cutOffTime_;
    bool isPastLimit_ = false;
    World world_;
    Outlook outlook_;
    std::int64_t steps_ = 0;
    std::optional<std::int64_t> length_;
    Ending ending_ = Ending::Duration;
    std::vector<float> block_;
};

} // namespace scenesound::core
