#include "renderer/output/reopening_device.h"

#include <thread>
#include <utility>

namespace scenesound::core {
namespace {

constexpr std::chrono::milliseconds betweenTries{500};

} // namespace

ReopeningDevice::ReopeningDevice(DeviceSettings settings, Opener open)
    : settings_(std::move(settings)), open_(std::move(open))
{
    OpenedDevice opened = open_(settings_);
    device_ = std::move(opened.device);
    settings_.rate = opened.rate;
    latency_ = device_->latency();
}

std::size_t ReopeningDevice::underruns() const
{
    return formerUnderruns_ + (device_ ? device_->underruns() : 0);
}

void ReopeningDevice::write(std::span<const float> interleaved, std::size_t channels)
{
    if (!device_ && Clock::now() >= nextTry_) {
        tryToReopen();
    }
    if (device_) {
        try {
            device_->write(interleaved, channels);
            return;
        } catch (const DeviceLost& cause) {
            lose(cause);
        }
    }

    // After a try that took long, catching up at once would outrun the scene.
    const std::size_t frames = interleaved.size() / channels;
    const std::chrono::duration<double> duration(static_cast<double>(frames) / rate());
    droppedUntil_ = std::max(droppedUntil_, Clock::now() - betweenTries / 10) +
                    std::chrono::duration_cast<Clock::duration>(duration);
    std::this_thread::sleep_until(droppedUntil_);
}

void ReopeningDevice::drain()
{
    try {
        if (device_) {
            device_->drain();
        }
    } catch (const DeviceLost& cause) {
        lose(cause);
    }
}

void ReopeningDevice::lose(const DeviceLost& cause)
{
    settings_.report(std::string(cause.what()) + "; the sound goes on when it is back");
    formerUnderruns_ += device_->underruns();
    device_.reset();
    droppedUntil_ = Clock::now();
    nextTry_ = Clock::now() + betweenTries;
    lastFailure_.clear();
}

void ReopeningDevice::tryToReopen()
{
    try {
        device_ = open_(settings_).device;
        settings_.report("the sound device is back");
    } catch (const Error& error) {
        if (std::exchange(lastFailure_, error.what()) != error.what()) {
            settings_.report("still waiting: " + lastFailure_);
        }
        nextTry_ = Clock::now() + betweenTries;
    }
}

} // namespace scenesound::core
