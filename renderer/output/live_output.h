#pragma once

#include "renderer/native/mixer.h"
#include "renderer/output/audio_device.h"

#include <exception>
#include <thread>

namespace scenesound::core {

/// Runs a Mixer in real time. The audio thread renders into a ring; a second thread empties that
/// into the device, since a device's library may lock and allocate.
class LiveOutput {
public:
    /// How many blocks the audio thread renders in a burst, before the device sets the pace.
    static std::int64_t blocksInFirstBurst(const BlockFormat& format, const AudioDevice& device);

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
    void renderBlocks(const std::stop_token& stop) noexcept;
    void feedDevice(const std::stop_token& stop);
    [[nodiscard]] std::span<float> ringBlock(std::int64_t block);

    Mixer& mixer_;
    AudioDevice& device_;
    std::int64_t ringBlocks_;
    std::vector<float> ring_;
    std::atomic<std::int64_t> written_ = 0;
    std::atomic<std::int64_t> read_ = 0;

    std::atomic<std::int64_t> endFrame_ = std::numeric_limits<std::int64_t>::max();
    std::atomic<bool> isFadingOut_ = false;
    std::atomic<bool> hasEnded_ = false;
    std::exception_ptr failure_;

    std::jthread audioThread_;
    std::jthread deviceThread_;
};

} // namespace scenesound::core
