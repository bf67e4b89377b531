#pragma once

#include <span>
#include <vector>

namespace scenesound::core {

/// Where two pieces of sound can be joined without its being heard.
struct Splice {
    std::size_t shift = 0;
    float likeness = 0; ///< The normalised correlation, from -1 to 1.
};

/// The place in `sound` that is most like `pattern`. Of equals, the first.
Splice findSplice(std::span<const float> pattern, std::span<const float> sound);

/// Makes the start of `sound` grow out of `former`, over the length of the shorter.
void growOutOf(std::span<const float> former, std::span<float> sound);

/// Cuts whole periods of the pitch from the start of a sound, or a piece of a pause, and at most so
/// many samples. Unless it is `urgent`, a sound in which that would be heard is left alone. Returns
/// how many have gone.
std::size_t cutPeriods(std::vector<float>& sound, int rate, std::size_t most, bool isUrgent);

} // namespace scenesound::core
