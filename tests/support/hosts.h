#pragma once

#include "tests/support/signal.h"

#include <scenesound.h>
#include <scenesound/engine.h>

namespace scenesound::core::test {

/// Offline and in mono, with warnings as failures.
Settings offlineSettings();

/// The next seconds of a mono engine.
Signal renderFor(scenesound::Engine& engine, double duration);

/// What the public Error that the action throws says, or "no error".
std::string publicErrorOf(const std::function<void()>& action);

/// A C engine at 48 kHz. By default it is offline and in mono, without a limiter.
class CHost {
public:
    static scenesound_settings usualSettings();

    explicit CHost(const scenesound_settings& settings = usualSettings());
    CHost(const CHost&) = delete;
    CHost& operator=(const CHost&) = delete;
    ~CHost() { scenesound_destroy(engine); }

    /// Each of these is stopped.
    [[nodiscard]] scenesound_source add(const Signal& clip) const;
    [[nodiscard]] scenesound_source addTone(double hertz) const;

    /// A source that plays 1 throughout, so that a sample shows its gain.
    [[nodiscard]] scenesound_source addSteady() const;

    /// Renders so many more seconds, and returns all of the first channel so far.
    const Signal& render(double duration);

    /// The last sample of each channel, once sound has had time to come from 30 m.
    std::vector<double> settle();

    [[nodiscard]] double time() const;

    scenesound_engine engine{};
    std::vector<Signal> heard;
};

/// Fails the test, with the cause, unless the call has succeeded.
void must(scenesound_result result);

} // namespace scenesound::core::test
