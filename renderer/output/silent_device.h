#pragma once

#include "renderer/output/audio_device.h"

#include <chrono>

namespace scenesound::core {

/// Drops what it is given, at the pace at which a real device would play it.
class SilentDevice : public AudioDevice {
public:
    using Clock = std::chrono::steady_clock;

    static constexpr std::string_view name = "none";

    explicit SilentDevice(int rate) : rate_(rate) {}

    [[nodiscard]] double latency() const override { return 0; }
    [[nodiscard]] std::size_t underruns() const override { return 0; }

    void write(std::span<const float> interleaved, std::size_t channels) override;
    void drain() override {}

    /// Moves `playedUntil` on by so many frames, and sleeps until then.
    static void wait(Clock::time_point& playedUntil, std::size_t frames, int rate);

private:
    int rate_;
    Clock::time_point playedUntil_ = Clock::now();
};

} // namespace scenesound::core
