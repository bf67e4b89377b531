#include "renderer/output/reopening_device.h"
#include "renderer/output/silent_device.h"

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

    SilentDevice::wait(droppedUntil_, interleaved.size() / channels, rate());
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
