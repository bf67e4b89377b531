#pragma once

#include "scenegraph/diagnostics.h"

#include <cstddef>
#include <optional>
#include <span>

namespace scenesound::core {

/// A device cannot be opened, or has failed for good.
class DeviceError : public Error {
public:
    using Error::Error;
};

/// A device that was playing has gone away, and may come back.
class DeviceLost : public Error {
public:
    using Error::Error;
};

/// Something that plays samples in real time. For one thread at a time, which may block and
/// allocate: it is never the audio thread. Every failure is an Error.
class AudioDevice {
public:
    virtual ~AudioDevice() = default;

    /// In seconds: how much it takes in before it starts to play.
    [[nodiscard]] virtual double latency() const = 0;

    /// In seconds: how long after that its sound is heard, as far as it knows.
    [[nodiscard]] virtual double furtherDelay() const { return 0; }

    /// In seconds from now: when the next frame that is written will be heard. A device that knows
    /// it only to a period errs on the late side. Nothing if it cannot tell, or is not playing.
    [[nodiscard]] virtual std::optional<double> timeUntilHeard() const { return std::nullopt; }

    /// Waits until there is room for the samples.
    virtual void write(std::span<const float> interleaved, std::size_t channels) = 0;

    /// Waits until all that was written has been played.
    virtual void drain() = 0;

    /// How often it has run dry.
    [[nodiscard]] virtual std::size_t underruns() const = 0;
};

} // namespace scenesound::core
