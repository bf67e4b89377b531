#include "nodes/shape/triangulation.h"

#include <Eigen/Geometry>

#include <algorithm>
#include <numeric>

namespace scenesound::core {

namespace {

/// Cuts ears off a polygon: corners that are convex, and have no other corner within them.
class EarCutter {
public:
    EarCutter(std::span<const Eigen::Vector3d> outline, Eigen::Vector3d normal)
        : outline_(outline), normal_(std::move(normal)), left_(outline.size())
    {
        std::iota(left_.begin(), left_.end(), 0U);

        // A point that is given twice in a row has no angle to judge.
        const auto isSame = [outline](std::uint32_t one, std::uint32_t other) {
            return outline[one] == outline[other];
        };
        left_.erase(std::unique(left_.begin(), left_.end(), isSame), left_.end());
        if (left_.size() > 1 && isSame(left_.front(), left_.back())) {
            left_.pop_back();
        }
    }

    std::vector<Triangle> cutAll()
    {
        if (!isConvex()) {
            cutEars();
        }
        for (std::size_t index = 2; index < left_.size(); ++index) {
            keep({left_[0], left_[index - 1], left_[index]});
        }
        return std::move(triangles_);
    }

private:
    /// Twice the area, and negative if it turns the wrong way.
    [[nodiscard]] double turnOf(const Triangle& triangle) const
    {
        const Eigen::Vector3d& first = outline_[triangle[0]];
        return (outline_[triangle[1]] - first).cross(outline_[triangle[2]] - first).dot(normal_);
    }

    [[nodiscard]] Triangle cornerAt(std::size_t index) const
    {
        const std::size_t count = left_.size();
        return {left_[(index + count - 1) % count], left_[index], left_[(index + 1) % count]};
    }

    [[nodiscard]] bool isConvex() const
    {
        for (std::size_t index = 0; index < left_.size(); ++index) {
            if (turnOf(cornerAt(index)) < 0) {
                return false;
            }
        }
        return true;
    }

    /// A point at one of its own corners is no obstacle: a cut to a hole passes there twice.
    [[nodiscard]] bool covers(const Triangle& ear, std::uint32_t point) const
    {
        const auto isAtPoint = [&](std::uint32_t corner) {
            return outline_[corner] == outline_[point];
        };
        return turnOf({ear[0], ear[1], point}) >= 0 && turnOf({ear[1], ear[2], point}) >= 0 &&
               turnOf({ear[2], ear[0], point}) >= 0 && std::ranges::none_of(ear, isAtPoint);
    }

    void cutEars()
    {
        // The work grows with the square of the corners at the least, so a vast face gets a fan.
        constexpr std::size_t mostTests = 50'000'000;

        std::size_t index = 0;
        for (std::size_t failures = 0, tests = 0;
             left_.size() > 3 && failures < left_.size() && tests < mostTests;
             tests += left_.size()) {
            index %= left_.size();
            const Triangle ear = cornerAt(index);
            const double turn = turnOf(ear);
            if (turn == 0 || (turn > 0 && std::ranges::none_of(left_, [&](std::uint32_t point) {
                                  return covers(ear, point);
                              }))) {
                keep(ear);
                left_.erase(left_.begin() + static_cast<std::ptrdiff_t>(index));
                failures = 0;
            } else {
                ++index;
                ++failures;
            }
        }
    }

    void keep(const Triangle& triangle)
    {
        if (turnOf(triangle) != 0) {
            triangles_.push_back(triangle);
        }
    }

    std::span<const Eigen::Vector3d> outline_;
    Eigen::Vector3d normal_;
    std::vector<std::uint32_t> left_;
    std::vector<Triangle> triangles_;
};

} // namespace

Eigen::Vector3d normalOf(std::span<const Eigen::Vector3d> outline)
{
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (std::size_t index = 2; index < outline.size(); ++index) {
        sum += (outline[index - 1] - outline[0]).cross(outline[index] - outline[0]);
    }
    return sum.normalized();
}

std::vector<Triangle> triangulate(std::span<const Eigen::Vector3d> outline)
{
    return EarCutter(outline, normalOf(outline)).cutAll();
}

} // namespace scenesound::core
