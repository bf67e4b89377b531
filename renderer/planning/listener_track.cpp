#include "renderer/planning/listener_track.h"

#include <utility>

namespace scenesound::core {

ListenerTrack::ListenerTrack(const Listener& listener, const Steps& steps, Part part)
    : part_(part), path_(steps.now, listener.position()),
      orientations_(steps.now, orientationOf(listener)), lastPosition_(listener.position())
{
}

void ListenerTrack::record(const Listener& listener, const Steps& steps)
{
    const Motion& motion = listener.motion();
    if (const auto& jump = motion.previousJump(); jump && steps.hasAdvanced) {
        path_ = Trajectory(steps.beforePrevious, steps.previous, motion.previousPosition(),
                           jump->velocityAfter);
        hasJumped_ = true;
    } else if (steps.hasAdvanced) {
        path_.add(steps.beforePrevious, steps.previous, motion.previousPosition());
    }

    const Rotation orientation = orientationOf(listener);
    if (orientation.coeffs() != orientations_.newest().value.coeffs()) {
        orientations_.add(steps.previous, steps.now, orientation);
    }
}

ListenerPassage ListenerTrack::advance(double start, double end)
{
    path_.forgetBefore(start);
    orientations_.forgetBefore(start);

    const auto [from, to, weight] = orientations_.blendAt(end);
    const bool jumps = std::exchange(hasJumped_, false);
    const Trajectory::Point atEnd = path_.at(end);
    odometer_ += (atEnd.position - std::exchange(lastPosition_, atEnd.position)).norm();
    return {.atStart = path_.at(start),
            .atEnd = atEnd,
            .toLocal = from.slerp(weight, to).conjugate().toRotationMatrix(),
            .odometer = odometer_,
            .jumps = jumps,
            .moves = jumps || start <= std::max(path_.lastChange(), orientations_.newest().time)};
}

Rotation ListenerTrack::orientationOf(const Listener& listener) const
{
    return Rotation((part_ == Part::Head ? listener.pose() : listener.bodyPose()).linear());
}

} // namespace scenesound::core
