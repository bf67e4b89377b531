#include "renderer/spatial/panner.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound {
namespace {

class MonoPanner : public Panner {
public:
    [[nodiscard]] ChannelLayout channels() const override { return {Speaker::FrontCenter}; }

    void pan(const Bearing& /*bearing*/, std::span<float> gains) const noexcept override
    {
        gains[0] = 1;
    }
};

class StandardStereoPanner : public Panner {
public:
    [[nodiscard]] ChannelLayout channels() const override
    {
        return {Speaker::FrontLeft, Speaker::FrontRight};
    }

    void pan(const Bearing& bearing, std::span<float> gains) const noexcept override
    {
        // Right above, below or inside the head, rounding errors would decide the side.
        constexpr float leastDistance = 0.001F;
        const float across = bearing.offset.x();
        const float along = bearing.offset.z();
        const float distance = std::max(std::sqrt(across * across + along * along), leastDistance);

        const float ownSide = std::asin(std::clamp(across / distance, -1.0F, 1.0F)) * 2 *
                              std::numbers::inv_pi_v<float>;
        const float side = ownSide + bearing.fan * (bearing.side - ownSide);

        const float towardsRight = std::clamp((1 + side) / 2, 0.0F, 1.0F);
        gains[0] = 1 - towardsRight * towardsRight;
        gains[1] = 1 - (1 - towardsRight) * (1 - towardsRight);
    }
};

} // namespace

std::unique_ptr<Panner> Panner::create(OutputLayout layout)
{
    if (layout == OutputLayout::Mono) {
        return std::make_unique<MonoPanner>();
    }
    return std::make_unique<StandardStereoPanner>();
}

} // namespace scenesound
