#include "renderer/spatial/vbap_panner.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>

namespace scenesound::core {
namespace {

/// In degrees. No triangle can span a hole of 90, and near that it spans it badly.
constexpr double widestHoleRadius = 80;

void fillHoles(Directions& corners)
{
    const Directions candidates = evenDirections(5);
    const auto nearness = [&corners](const Eigen::Vector3d& candidate) {
        double cosine = -1;
        for (const Eigen::Vector3d& corner : corners) {
            cosine = std::max(cosine, corner.dot(candidate));
        }
        return std::round(cosine * 1e9) / 1e9; // Ties go to the first, whatever the rounding.
    };

    for (;;) {
        const Eigen::Vector3d& loneliest = *std::ranges::min_element(candidates, {}, nearness);
        if (nearness(loneliest) > std::cos(widestHoleRadius * std::numbers::pi / 180)) {
            return;
        }
        corners.push_back(loneliest);
    }
}

} // namespace

struct VbapPanner::Plan {
    explicit Plan(const Directions& speakers) : speakerCount(speakers.size()), corners(speakers)
    {
        fillHoles(corners);
        for (const Face& face : convexHull(corners)) {
            add(face);
        }
    }

    void add(const Face& face)
    {
        if (face.size() == 3) {
            triangles.push_back(face);
            return;
        }

        Eigen::Vector3d middle = Eigen::Vector3d::Zero();
        for (std::size_t index = 0; index < face.size(); ++index) {
            middle += corners[face[index]];
            triangles.push_back({face[index], face[(index + 1) % face.size()], corners.size()});
        }
        corners.push_back(middle.normalized());
    }

    [[nodiscard]] std::vector<std::size_t> playersOf(std::size_t corner) const
    {
        if (corner < speakerCount) {
            return {corner};
        }

        std::set<std::size_t> neighbours;
        for (const Face& triangle : triangles) {
            if (std::ranges::count(triangle, corner) > 0) {
                neighbours.insert(triangle.begin(), triangle.end());
            }
        }
        std::vector<std::size_t> players(neighbours.begin(), neighbours.lower_bound(speakerCount));
        if (players.empty()) {
            players.resize(speakerCount);
            std::iota(players.begin(), players.end(), 0);
        }
        return players;
    }

    std::size_t speakerCount;
    Directions corners; ///< The real loudspeakers, and then the imaginary ones.
    std::vector<Face> triangles;
};

VbapPanner::VbapPanner(const Directions& speakers) : VbapPanner(Plan(speakers)) {}

VbapPanner::VbapPanner(const Plan& plan)
    : AmplitudePanner(plan.speakerCount), mesh_(plan.corners, plan.triangles)
{
    for (std::size_t corner = 0; corner < plan.corners.size(); ++corner) {
        players_.push_back(plan.playersOf(corner));
    }
}

void VbapPanner::addGains(const Eigen::Vector3f& direction, std::span<float> gains) const noexcept
{
    const SphereMesh::Blend blend = mesh_.locate(direction);
    for (int corner = 0; corner < 3; ++corner) {
        const auto& players = players_[blend.corners[static_cast<std::size_t>(corner)]];
        const float share = blend.weights[corner] / std::sqrt(static_cast<float>(players.size()));
        for (const std::size_t speaker : players) {
            gains[speaker] += share;
        }
    }
}

} // namespace scenesound::core
