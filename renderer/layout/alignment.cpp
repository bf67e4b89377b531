#include "renderer/layout/alignment.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {

Outlet alignedOutlet(const Loudspeaker& speaker, const SpeakerArray& array, double rate)
{
    // In metres a second. This is the air of the listener's room, whatever that of the scene.
    constexpr double speedOfSound = 343;

    Outlet outlet{speaker.channel, std::pow(10, speaker.trim / 20)};
    if (speaker.distance) {
        double farthest = 0;
        for (const Loudspeaker& other : array) {
            farthest = std::max(farthest, other.distance.value_or(0));
        }
        outlet.gain *= *speaker.distance / farthest;
        outlet.delay = static_cast<std::size_t>(
            std::lround((farthest - *speaker.distance) / speedOfSound * rate));
    }
    return outlet;
}

} // namespace scenesound::core
