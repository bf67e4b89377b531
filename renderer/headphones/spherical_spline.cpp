#include "renderer/headphones/spherical_spline.h"

#include "renderer/dsp/linear_algebra.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

constexpr std::size_t mostKnots = 1000;

/// Wahba's kernel of order 2. Near its peak it goes as r^2 log r, like that of a flat plate.
double splineKernel(const Eigen::Vector3d& first, const Eigen::Vector3d& second)
{
    const double halfChord = (first - second).norm() / 2;
    if (halfChord < 1e-12) {
        return 0.5;
    }
    const double square = halfChord * halfChord;
    return std::log(1 + 1 / halfChord) * (6 * square - 2) * square - 6 * square * halfChord +
           3 * square + 0.5;
}

/// Each is the one that lies farthest from all before it.
std::vector<std::size_t> chooseKnots(const Directions& directions)
{
    std::vector<std::size_t> knots;
    std::vector<double> nearness(directions.size(), -2);
    while (knots.size() < std::min(directions.size(), mostKnots)) {
        knots.push_back(
            static_cast<std::size_t>(std::ranges::min_element(nearness) - nearness.begin()));
        for (std::size_t index = 0; index < directions.size(); ++index) {
            nearness[index] =
                std::max(nearness[index], directions[index].dot(directions[knots.back()]));
        }
    }
    return knots;
}

/// A row for each of the first directions, and a column for each of the second.
Eigen::MatrixXd kernelsBetween(const Directions& rows, const Directions& columns)
{
    Eigen::MatrixXd kernels(rows.size(), columns.size());
    double* next = kernels.data();
    for (const Eigen::Vector3d& column : columns) {
        for (const Eigen::Vector3d& row : rows) {
            *next++ = splineKernel(row, column);
        }
    }
    return kernels;
}

} // namespace

Eigen::MatrixXf interpolateOnSphere(const Directions& known, const Eigen::MatrixXf& values,
                                    const Directions& wanted)
{
    const std::vector<std::size_t> chosen = chooseKnots(known);
    Directions knots;
    Eigen::MatrixXd atKnots(chosen.size(), values.rows());
    for (const std::size_t index : chosen) {
        atKnots.row(std::ssize(knots)) =
            values.col(static_cast<Eigen::Index>(index)).cast<double>();
        knots.push_back(known[index]);
    }

    // Without their mean, values that are all the same stay so.
    const Eigen::RowVectorXd mean = atKnots.colwise().mean();
    atKnots.rowwise() -= mean;

    // A trace of smoothing keeps knots that nearly coincide from bending the surface wildly.
    Eigen::MatrixXd amongKnots = kernelsBetween(knots, knots);
    amongKnots.diagonal().array() += 1e-5;
    const Eigen::MatrixXf weights =
        solvePositiveDefinite(amongKnots, atKnots).transpose().cast<float>();

    const Eigen::MatrixXf kernels = kernelsBetween(knots, wanted).cast<float>();
    Eigen::MatrixXf result = weights * kernels;
    result.colwise() += mean.transpose().cast<float>();
    return result;
}

} // namespace scenesound::core
