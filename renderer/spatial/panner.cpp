#include "renderer/spatial/panner.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

void normalizePower(std::span<float> gains) noexcept
{
    float power = 0;
    for (const float gain : gains) {
        power += gain * gain;
    }
    const float scale = 1 / std::sqrt(power);
    for (float& gain : gains) {
        gain *= scale;
    }
}

} // namespace

void MonoPanner::pan(const Bearing& /*bearing*/, const ChannelRole& /*role*/,
                     std::span<float> gains) const noexcept
{
    gains[0] = 1;
}

void WirePanner::pan(const Bearing& /*bearing*/, const ChannelRole& role,
                     std::span<float> gains) const noexcept
{
    for (std::size_t channel = 0; channel < gains.size(); ++channel) {
        gains[channel] = role.wire == channel ? 1 : 0;
    }
}

void StereoPanner::pan(const Bearing& bearing, const ChannelRole& role,
                       std::span<float> gains) const noexcept
{
    const float across = bearing.offset.x();
    const float along = bearing.offset.z();
    const float distance =
        std::max(std::sqrt(across * across + along * along), leastPannedDistance);

    const float ownSide =
        std::asin(std::clamp(across / distance, -1.0F, 1.0F)) * 2 * std::numbers::inv_pi_v<float>;
    const float side = ownSide + bearing.fan * (role.side - ownSide);

    const float towardsRight = std::clamp((1 + side) / 2, 0.0F, 1.0F);
    if (role.isEqualPower) {
        constexpr float quarterTurn = std::numbers::pi_v<float> / 2;
        gains[0] = std::sin(quarterTurn * (1 - towardsRight));
        gains[1] = std::sin(quarterTurn * towardsRight);
    } else {
        gains[0] = 1 - towardsRight * towardsRight;
        gains[1] = 1 - (1 - towardsRight) * (1 - towardsRight);
    }
}

void AmplitudePanner::pan(const Bearing& bearing, const ChannelRole& role,
                          std::span<float> gains) const noexcept
{
    const Eigen::Vector3f heading = bearing.heading(role);
    const float sharpness = heading.norm();

    std::ranges::fill(gains, 0.0F);
    if (sharpness > 1e-6F) {
        addGains(heading / sharpness, gains);
        normalizePower(gains);
    }

    if (sharpness < 0.9999F) {
        const float even = (1 - sharpness) / std::sqrt(static_cast<float>(gains.size()));
        for (float& gain : gains) {
            gain = sharpness * gain + even;
        }
        normalizePower(gains);
    }
}

} // namespace scenesound::core
