#pragma once

#include "nodes/geometry.h"

#include <scenesound/engine.h>

#include <deque>
#include <unordered_map>

namespace scenesound::core::view {

/// Where the sounds have lately been, and when they have played: what tells where their waves are.
class SoundHistory {
public:
    /// In seconds. Older waves are forgotten.
    static constexpr double memory = 30;

    /// A moment at which a sound began or ceased to play.
    struct Edge {
        double time;
        bool isStart;
    };

    void record(double time, const std::vector<SoundStatus>& sounds);

    /// Where its first split was then. None if it was not playing.
    [[nodiscard]] std::optional<Vector3> originAt(std::uint64_t id, double time) const;

    [[nodiscard]] std::vector<Edge> edgesOf(std::uint64_t id) const;

private:
    struct Moment {
        double time;
        Vector3 position;
        bool isPlaying;
    };

    /// One that stands still has only the ends of its stay.
    std::unordered_map<std::uint64_t, std::deque<Moment>> tracks_;
};

} // namespace scenesound::core::view
