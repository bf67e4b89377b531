#pragma once

#include "renderer/dsp/aligned_buffer.h"

#include <atomic>
#include <cstdint>
#include <functional>
#include <thread>
#include <vector>

namespace scenesound::core {

/// Threads that help another through rounds of work that come in parts. Nobody takes a lock or
/// allocates, and the leader never waits for a helper to wake: it does what is left itself.
class Crew {
public:
    /// `member` is 0 for the leader, and counts the helpers from 1.
    using Work = std::function<void(std::size_t part, std::size_t member)>;

    /// The work must not throw. `threadName`, a literal, is what debuggers show for a helper.
    Crew(std::size_t helpers, const char* threadName, Work work);

    // For the leader.

    /// Lets the helpers start on the parts from 0 to `parts` - 1.
    void begin(std::size_t parts) noexcept;

    /// Joins in, and returns when all parts are done.
    void finish() noexcept;

private:
    void help(std::size_t member, const std::stop_token& stop) noexcept;
    void takeParts(std::size_t member) noexcept;
    void wakeHelpers() noexcept;

    Work work_;

    // A cache line of its own, since waiting helpers read it all the time.
    alignas(cacheLineSize) std::atomic<std::uint32_t> round_ = 0;

    alignas(cacheLineSize) std::atomic<std::size_t> unclaimedParts_ = 0;
    std::atomic<std::size_t> unfinishedParts_ = 0;

    std::vector<std::jthread> helpers_;
};

} // namespace scenesound::core
