#include "renderer/spatial/bearing.h"

#include "renderer/layout/speaker_array.h"
#include "renderer/spatial/harmonics.h"

#include <algorithm>

namespace scenesound::core {

ChannelRole ChannelRole::of(const ChannelLayout& layout, std::size_t channel, bool isSoundField)
{
    ChannelRole role;
    if (isSoundField) {
        role.fieldOrder = static_cast<std::uint8_t>(degreeOf(layout.size() - 1));
        role.fieldOrder = std::min<std::uint8_t>(role.fieldOrder, highestOrder);
        role.harmonic = static_cast<std::uint8_t>(channel);
    } else if (layout.size() > 1) {
        role.side = static_cast<float>(constellationOf(layout)[channel].x());
        role.direction = usualDirection(layout, channel).cast<float>();
        role.isLowFrequency = layout[channel] == Speaker::LowFrequency;
    }
    return role;
}

Eigen::Vector3f Bearing::heading(const ChannelRole& role) const noexcept
{
    Eigen::Vector3f own = offset * (1 / std::max(offset.norm(), leastPannedDistance));
    if (fan == 0) {
        return own;
    }

    // The way to a place on the opposite side leads through the head.
    constexpr float leastSharpLength = 0.25F;
    const Eigen::Vector3f fanned = own + fan * (role.direction - own);
    return fanned / std::max(fanned.norm(), leastSharpLength);
}

void HeadTurn::moveTo(const Eigen::Quaternionf& orientation) noexcept
{
    isNew = toHead.coeffs() != orientation.conjugate().coeffs();
    isTurned = !orientation.vec().isZero(0);
    toHead = orientation.conjugate();
}

} // namespace scenesound::core
