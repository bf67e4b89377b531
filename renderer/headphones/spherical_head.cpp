#include "renderer/headphones/spherical_head.h"

#include <algorithm>
#include <numbers>

namespace scenesound::core {
namespace {

/// In seconds: 8.75 cm at 343 m/s.
constexpr double headRadius = 0.0875 / 343;

/// In decibels, for a source at the side: about what a head does to speech.
constexpr float greatestLevelDifference = 10;

} // namespace

SphericalHead::SphericalHead(double rate)
    : Head(1, headRadius * rate * (std::numbers::pi / 2 + 1)),
      radiusInFrames_(static_cast<float>(headRadius * rate))
{
}

void SphericalHead::respond(const Eigen::Vector3f& direction,
                            std::span<float> response) const noexcept
{
    const std::size_t near = direction.x() < 0 ? 0 : 1;
    const std::size_t far = 1 - near;
    const float sine = std::min(std::abs(direction.x()), 1.0F);

    const float shadow =
        std::exp(-std::numbers::ln10_v<float> / 20 * greatestLevelDifference * sine);
    response[near] = 1 / std::sqrt(1 + shadow * shadow);
    response[far] = shadow * response[near];

    response[delayIndex(near)] = 0;
    response[delayIndex(far)] = radiusInFrames_ * (std::asin(sine) + sine);
}

} // namespace scenesound::core
