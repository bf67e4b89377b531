#pragma once

#include "renderer/planning/planning.h"
#include "renderer/sound_tree/listener.h"

namespace scenesound::core {

/// The listener's path and orientation between the scene's steps. Scene thread.
class ListenerTrack {
public:
    ListenerTrack(const Listener& listener, const Steps& steps);

    void record(const Listener& listener, const Steps& steps);

    /// The listener over the next block.
    ListenerPassage advance(double start, double end);

private:
    Trajectory path_;
    Timeline<Rotation> orientations_;
    Vector3 lastPosition_;
    double odometer_ = 0;
    bool hasJumped_ = false;
};

} // namespace scenesound::core
