#include "renderer/output/device_feeder.h"

#include <cmath>
#include <utility>

namespace scenesound::core {

DeviceFeeder::DeviceFeeder(DeviceSettings settings) : device_(open(std::move(settings))) {}

ReopeningDevice DeviceFeeder::open(DeviceSettings settings)
{
    settings.report = [this](const std::string& text) {
        const std::scoped_lock lock(mutex_);
        news_.push_back(text);
    };
    try {
        return {std::move(settings), openDevice};
    } catch (const Error& error) {
        throw DeviceError(error.what());
    }
}

void DeviceFeeder::start(SoundTap& tap, std::size_t channels, PlayedSound& copy)
{
    thread_ = std::jthread([this, &tap, channels, &copy](const std::stop_token& stop) {
        try {
            feed(stop, tap, channels, copy);
        } catch (const std::exception& error) {
            const std::scoped_lock lock(mutex_);
            failure_ = error.what();
        }
    });
}

void DeviceFeeder::pause()
{
    thread_ = {};
}

void DeviceFeeder::finish()
{
    isFinishing_ = true;
    pause();
}

void DeviceFeeder::feed(const std::stop_token& stop, SoundTap& tap, std::size_t channels,
                        PlayedSound& copy)
{
    constexpr std::size_t framesAtOnce = 128;
    std::vector<float> samples(framesAtOnce * channels);
    bool hasSounded = false;
    std::size_t draws = 0;

    for (bool isEnding = false; !isEnding || !tap.hasFadedOut();) {
        isEnding = stop.stop_requested();
        if (isEnding) {
            tap.close();
        }
        tap.draw(samples, SoundTap::Patience::Waits);
        hasSounded = hasSounded || !tap.hasFadedOut();
        copy.add(samples, channels);
        device_.write(samples, channels);
        underruns_ = device_.underruns();

        // Some systems know it only once they play, and it wavers with their periods.
        if (constexpr std::size_t drawsPerReading = 37; ++draws % drawsPerReading == 0) {
            furtherDelay_ = std::lerp(furtherDelay_, device_.furtherDelay(), 0.1);
        }
    }
    if (hasSounded && isFinishing_) {
        device_.drain();
    }
}

void DeviceFeeder::reportTrouble(Diagnostics& diagnostics)
{
    const std::scoped_lock lock(mutex_);
    for (std::string& text : std::exchange(news_, {})) {
        diagnostics.warn({}, std::move(text));
    }
    if (failure_) {
        throw DeviceError(*failure_);
    }
}

} // namespace scenesound::core
