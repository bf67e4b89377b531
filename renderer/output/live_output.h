#pragma once

#include "renderer/output/audio_device.h"
#include "renderer/output/mix_ahead.h"

#include <exception>
#include <thread>

namespace scenesound::core {

/// Runs a Mixer in real time. The audio thread renders into a ring; a second thread empties that
/// into the device, since a device's library may lock and allocate.
class LiveOutput {
public:
    /// How many blocks the audio thread renders in a burst, before the device sets the pace.
    [[nodiscard]] std::int64_t blocksInFirstBurst() const;

    LiveOutput(Mixer& mixer, AudioDevice& device);

    /// Without an end it plays until it is destroyed.
    void start();

    /// Ends after this many frames in all.
    void endAt(std::int64_t frame) { endFrame_ = frame; }

    /// Ends with a fade as soon as it can.
    void fadeOut() { isFadingOut_ = true; }

    /// Whether the device has played all there is. Throws what the device threw, if it failed.
    [[nodiscard]] bool hasEnded() const;

private:
    void feedDevice(const std::stop_token& stop);

    Mixer& mixer_;
    AudioDevice& device_;
    std::atomic<std::int64_t> endFrame_ = std::numeric_limits<std::int64_t>::max();
    std::atomic<bool> isFadingOut_ = false;
    std::atomic<bool> hasEnded_ = false;
    std::exception_ptr failure_;

    MixAhead ahead_;
    std::jthread deviceThread_;
};

} // namespace scenesound::core
