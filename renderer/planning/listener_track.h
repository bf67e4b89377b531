#pragma once

#include "renderer/planning/planning.h"
#include "renderer/sound_tree/listener.h"

namespace scenesound::core {

/// The listener's path and orientation between the scene's steps. Scene thread.
class ListenerTrack {
public:
    /// Whose orientation it follows. The mixer adds the head's turn to the body's itself.
    enum class Part : std::uint8_t { Body, Head };

    ListenerTrack(const Listener& listener, const Steps& steps, Part part);

    void record(const Listener& listener, const Steps& steps);

    /// The listener over the next block.
    ListenerPassage advance(double start, double end);

private:
    [[nodiscard]] Rotation orientationOf(const Listener& listener) const;

    Part part_;
    Trajectory path_;
    Timeline<Rotation> orientations_;
    Vector3 lastPosition_;
    double odometer_ = 0;
    bool hasJumped_ = false;
};

} // namespace scenesound::core
