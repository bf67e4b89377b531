#pragma once

#include <algorithm>
#include <cmath>

namespace scenesound::core {

/// The scene's latest steps, in the flow graph's time.
struct Steps {
    double now = 0;
    double previous = 0;
    double beforePrevious = 0;

    /// Whether time has moved on since the last update.
    bool hasAdvanced = false;

    /// Whether this is the first update of a back end that takes over from another. What is playing
    /// is then on its way already.
    bool isTakeover = false;

    double origin = 0;       ///< The scene's time at the flow graph's time 0.
    double formerOrigin = 0; ///< Before this step, which may have been stretched.
    double rate = 0;         ///< The output's.

    /// Where the flow graph's time 0 lies on the MixClock.
    double startTime = 0;

    /// The scene's clock is coarser than the flow graph's. An event that it cannot tell from an
    /// output sample is put on that sample.
    [[nodiscard]] double timeOfEvent(double sceneTime) const
    {
        // An event within a step that was shortened stays within it.
        const double time =
            std::max(sceneTime - origin, std::min(sceneTime - formerOrigin, previous));
        const double onSample = std::round(time * rate) / rate;
        return std::abs(time - onSample) < 3e-7 ? onSample : time;
    }
};

} // namespace scenesound::core
