#pragma once

#include <scenesound/engine.h>

#include <atomic>
#include <unordered_map>

namespace scenesound::core::view {

/// A peak that falls slowly enough to be read.
class Meter {
public:
    /// `peak` is the highest sample of the last `interval` seconds.
    void update(float peak, double interval);

    /// With full scale at 1.
    [[nodiscard]] float level() const { return level_; }

private:
    float level_ = 0;
};

/// Meters each sound as it reaches the listener, by a stage in each of its voices.
class SoundMeters {
public:
    /// For the engine's extensions. This must outlive the engine.
    [[nodiscard]] StageFactory stageFactory();

    void update(const std::vector<SoundStatus>& sounds, double interval);

    /// Before muting, panning and the volume.
    [[nodiscard]] float levelOf(std::uint64_t id) const;

private:
    struct Gauge {
        std::shared_ptr<std::atomic<float>> peak = std::make_shared<std::atomic<float>>();
        Meter meter;
    };

    std::unordered_map<std::uint64_t, Gauge> gauges_;
};

} // namespace scenesound::core::view
