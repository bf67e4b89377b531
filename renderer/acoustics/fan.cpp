#include "renderer/acoustics/fan.h"

#include <numbers>

namespace scenesound::core {

/// A Fibonacci spiral.
std::vector<Vector3> spiralDirections(std::size_t count)
{
    constexpr double goldenAngle = 2 * std::numbers::pi * (2 - std::numbers::phi);

    std::vector<Vector3> directions;
    for (std::size_t index = 0; index < count; ++index) {
        const double place = static_cast<double>(index) + 0.5;
        const double height = 1 - 2 * place / static_cast<double>(count);
        const double radius = std::sqrt(1 - height * height);
        directions.emplace_back(radius * std::cos(goldenAngle * place), height,
                                radius * std::sin(goldenAngle * place));
    }
    return directions;
}

const std::vector<Vector3>& Fan::spokes()
{
    static const std::vector<Vector3> directions = spiralDirections(spokeCount);
    return directions;
}

Fan::Fan(Vector3 centre, const std::function<double(std::size_t spoke)>& look)
    : origin(std::move(centre)), lengths(spokeCount)
{
    for (std::size_t spoke = 0; spoke < spokeCount; ++spoke) {
        lengths[spoke] = look(spoke);
    }
}

Fan Fan::fromSource(Sight& sight)
{
    const auto look = [&sight](std::size_t spoke) {
        const auto hit =
            sight.blocker(sight.source(), sight.source() + longestFreePath * spokes()[spoke]);
        return hit ? hit->distance : longestFreePath;
    };
    return {sight.source(), look};
}

std::vector<Fan::Crossing> Fan::crossingsOf(const Hit& face) const
{
    const double height = face.normal.dot(origin - face.point);
    std::vector<Crossing> crossings;
    for (std::size_t spoke = 0; const Vector3& direction : spokes()) {
        const double approach = -face.normal.dot(direction);
        if (approach > 0 && approach * lengths[spoke] > height + 0.1) {
            crossings.push_back({spoke, height / approach});
        }
        ++spoke;
    }
    return crossings;
}

} // namespace scenesound::core
