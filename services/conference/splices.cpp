#include "services/conference/splices.h"

#include "renderer/dsp/smoothstep.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace scenesound::core {

namespace {

float innerProductOf(std::span<const float> first, std::span<const float> second)
{
    using Samples = Eigen::Map<const Eigen::VectorXf>;
    return Samples(first.data(), std::ssize(first)).dot(Samples(second.data(), std::ssize(first)));
}

} // namespace

Splice findSplice(std::span<const float> pattern, std::span<const float> sound)
{
    constexpr float leastEnergy = 1e-20F;

    const float patternEnergy = innerProductOf(pattern, pattern);
    Splice best{0, -1};
    for (std::size_t shift = 0; shift + pattern.size() <= sound.size(); ++shift) {
        const std::span<const float> piece = sound.subspan(shift, pattern.size());
        const float likeness =
            innerProductOf(pattern, piece) /
            std::sqrt(patternEnergy * innerProductOf(piece, piece) + leastEnergy);
        if (likeness > best.likeness) {
            best = {shift, likeness};
        }
    }
    return best;
}

void growOutOf(std::span<const float> former, std::span<float> sound)
{
    const std::size_t length = std::min(former.size(), sound.size());
    for (std::size_t index = 0; index < length; ++index) {
        const float share = static_cast<float>(index + 1) / static_cast<float>(length + 1);
        sound[index] = std::lerp(former[index], sound[index], smoothstep(share));
    }
}

std::size_t cutPeriods(std::vector<float>& sound, int rate, std::size_t most, bool isUrgent)
{
    constexpr float leastLikeness = 0.97F;
    constexpr float powerOfPause = 1e-5F;

    const auto overlap = static_cast<std::size_t>(rate / 200);
    const auto least = static_cast<std::size_t>(rate / 400);
    if (most < least || sound.size() < least + overlap) {
        return 0;
    }

    const std::span<float> reach = std::span(sound).first(std::min(most + overlap, sound.size()));
    const std::vector<float> start(reach.begin(), reach.begin() + static_cast<long>(overlap));
    std::size_t cut = reach.size() - overlap;

    if (innerProductOf(reach, reach) > powerOfPause * static_cast<float>(reach.size())) {
        const Splice splice = findSplice(start, reach.subspan(least));
        if (splice.likeness < leastLikeness && !isUrgent) {
            return 0;
        }
        cut = least + splice.shift;
    }

    sound.erase(sound.begin(), sound.begin() + static_cast<long>(cut));
    growOutOf(start, sound);
    return cut;
}

} // namespace scenesound::core
