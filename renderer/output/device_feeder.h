#pragma once

#include "renderer/output/played_sound.h"
#include "renderer/output/reopening_device.h"
#include "renderer/output/sound_tap.h"

#include <mutex>

namespace scenesound::core {

/// A sound device that the library owns, and the thread that keeps it fed from a tap.
class DeviceFeeder {
public:
    /// Throws a DeviceError.
    explicit DeviceFeeder(DeviceSettings settings);
    DeviceFeeder(const DeviceFeeder&) = delete;
    DeviceFeeder& operator=(const DeviceFeeder&) = delete;
    ~DeviceFeeder() = default;

    [[nodiscard]] int rate() const { return device_.rate(); }
    [[nodiscard]] std::size_t underruns() const { return underruns_; }

    /// In seconds: from a draw at the tap until that is heard.
    [[nodiscard]] double delay() const { return device_.latency() + furtherDelay_; }

    /// The tap and the copy must last until `pause` or `finish`.
    void start(SoundTap& tap, std::size_t channels, PlayedSound& copy);

    /// Closes the tap, and waits until it has faded out. Another may then be started.
    void pause();

    /// The same, and waits until the device has played what it has.
    void finish();

    /// Warns of what the device has had to say. Throws a DeviceError once it has failed for good.
    void reportTrouble(Diagnostics& diagnostics);

private:
    [[nodiscard]] ReopeningDevice open(DeviceSettings settings);
    void feed(const std::stop_token& stop, SoundTap& tap, std::size_t channels, PlayedSound& copy);

    std::mutex mutex_;
    std::vector<std::string> news_;
    std::optional<std::string> failure_;
    std::atomic<std::size_t> underruns_ = 0;
    std::atomic<bool> isFinishing_ = false;

    ReopeningDevice device_;
    std::atomic<double> furtherDelay_ = device_.furtherDelay();
    std::jthread thread_;
};

} // namespace scenesound::core
