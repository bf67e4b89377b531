#pragma once

#include "renderer/output/devices.h"

#include <chrono>

namespace scenesound::core {

/// A device that outlasts being unplugged. While it is gone the sound is dropped at its own pace,
/// so the scene keeps time, and it is opened again as soon as it can be.
class ReopeningDevice : public AudioDevice {
public:
    using Opener = std::function<OpenedDevice(const DeviceSettings&)>;

    /// Throws what `open` throws the first time. Later it is asked for the rate that it gave then.
    ReopeningDevice(DeviceSettings settings, Opener open);

    [[nodiscard]] int rate() const { return *settings_.rate; }

    [[nodiscard]] double latency() const override { return latency_; }
    [[nodiscard]] double furtherDelay() const override
    {
        return device_ ? device_->furtherDelay() : 0;
    }
    [[nodiscard]] std::optional<double> timeUntilHeard() const override
    {
        return device_ ? device_->timeUntilHeard() : std::nullopt;
    }
    [[nodiscard]] std::size_t underruns() const override;

    void write(std::span<const float> interleaved, std::size_t channels) override;
    void drain() override;

private:
    using Clock = std::chrono::steady_clock;

    void lose(const DeviceLost& cause);
    void tryToReopen();

    DeviceSettings settings_;
    Opener open_;
    std::unique_ptr<AudioDevice> device_; ///< Null while it is gone.
    double latency_ = 0;
    std::size_t formerUnderruns_ = 0;

    Clock::time_point droppedUntil_;
    Clock::time_point nextTry_;
    std::string lastFailure_;
};

} // namespace scenesound::core
