#pragma once

#include <array>
#include <cstddef>

namespace scenesound::core {

/// Voices are mixed in so many lanes, and the lanes are then added up in order. A thread takes a
/// lane at a time, so the sums, and their rounding, are the same for any number of threads.
inline constexpr std::size_t laneCount = 17;

/// The lane of all voices of streamed clips. Offline a stream is decoded as it is read, and a lossy
/// decoder's samples can depend on the order of those reads. So one thread does them all.
inline constexpr std::size_t streamLane = 0;

/// Shares voices out among the lanes. Scene thread.
class LaneRoster {
public:
    /// The lane for a new voice.
    std::size_t join(bool isStreamed);

    void leave(std::size_t lane) { --counts_.at(lane); }

private:
    std::array<std::size_t, laneCount> counts_{};
};

} // namespace scenesound::core
