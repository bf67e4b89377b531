#include "renderer/impulse/decay_curve.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace scenesound::core {

DecayCurve::DecayCurve(std::span<const double> energies, double earlierEnergy, double step)
    : levels_(energies.size()), step_(step)
{
    std::partial_sum(energies.rbegin(), energies.rend(), levels_.rbegin());
    std::erase(levels_, 0.0);

    const double whole = earlierEnergy + (levels_.empty() ? 0 : levels_.front());
    for (double& level : levels_) {
        level = 10 * std::log10(level / whole);
    }
}

double DecayCurve::timeBetween(double top, double bottom) const
{
    return static_cast<double>(partBetween(top, bottom).size()) * step_;
}

std::optional<DecayCurve::Line> DecayCurve::lineBetween(double top, double bottom) const
{
    constexpr Eigen::Index fewestPoints = 4;
    const std::span<const double> part = partBetween(top, bottom);
    const Eigen::Index count = std::ssize(part);
    if (count < fewestPoints || part.front() == part.back()) {
        return std::nullopt;
    }

    // Both are counted from their means.
    const double reach = static_cast<double>(count - 1) * step_ / 2;
    const Eigen::ArrayXd times = Eigen::ArrayXd::LinSpaced(count, -reach, reach);
    Eigen::ArrayXd levels = Eigen::Map<const Eigen::ArrayXd>(part.data(), count);
    levels -= levels.mean();

    const double covariance = (times * levels).sum();
    const double slope = covariance / times.square().sum();
    return Line{.decayTime = -60 / slope,
                .straightness = slope * covariance / levels.square().sum()};
}

std::span<const double> DecayCurve::partBetween(double top, double bottom) const
{
    return {std::ranges::lower_bound(levels_, top, std::greater()),
            std::ranges::upper_bound(levels_, bottom, std::greater())};
}

} // namespace scenesound::core
