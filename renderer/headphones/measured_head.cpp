#include "renderer/headphones/measured_head.h"

#include "renderer/headphones/minimum_phase.h"
#include "renderer/headphones/spherical_spline.h"

#include <algorithm>
#include <numbers>

namespace scenesound::core {
namespace {

/// In degrees: how far apart the responses lie that fill the gaps.
constexpr double fillingSpacing = 5;

/// In seconds: the shortest delay. Reading between samples rings a little ahead, and at the very
/// start of a file that would be cut off.
constexpr double shortestEarDelay = 0.00025;

/// In seconds. No head is so large, so a delay beyond is a fault.
constexpr float longestInterauralDelay = 0.004F;

/// A column for each direction, with the delays in seconds.
Eigen::MatrixXf separateAll(const HeadMeasurements& measurements, double rate)
{
    MinimumPhaseDesign design(measurements.responses.rows(), measurements.rate, rate);
    const Eigen::Index taps = design.taps();

    Eigen::MatrixXf responses(2 * taps + 2, measurements.directions.size());
    for (Eigen::Index index = 0; index < measurements.responses.cols(); ++index) {
        const auto [filter, delay] = design.separate(measurements.responses.col(index));
        const Eigen::Index ear = index % 2;
        responses.col(index / 2).segment(ear * taps, taps) = filter;
        responses(2 * taps + ear, index / 2) =
            static_cast<float>(delay + measurements.delays[static_cast<std::size_t>(index)]);
    }

    // What both ears share tells how the loudspeakers stood, and would make a moving voice waver.
    auto delays = responses.bottomRows<2>().array();
    delays.row(0) =
        (delays.row(0) - delays.row(1)).max(-longestInterauralDelay).min(longestInterauralDelay) /
        2;
    delays.row(1) = -delays.row(0);
    return responses;
}

Directions gapsAmong(const Directions& measured)
{
    const double nearest = std::cos(0.6 * fillingSpacing * std::numbers::pi / 180);
    Directions gaps = evenDirections(fillingSpacing);
    std::erase_if(gaps, [&](const Eigen::Vector3d& gap) {
        return std::ranges::any_of(measured, [&](const Eigen::Vector3d& direction) {
            return direction.dot(gap) > nearest;
        });
    });
    return gaps;
}

} // namespace

struct MeasuredHead::Table {
    Table(const HeadMeasurements& measurements, double rate) : directions(measurements.directions)
    {
        const Eigen::MatrixXf measured = separateAll(measurements, rate);
        const Directions gaps = gapsAmong(directions);

        responses.resize(measured.rows(), measured.cols() + std::ssize(gaps));
        responses.leftCols(measured.cols()) = measured;
        responses.rightCols(std::ssize(gaps)) = interpolateOnSphere(directions, measured, gaps);
        directions.insert(directions.end(), gaps.begin(), gaps.end());

        auto delays = responses.bottomRows<2>();
        const auto common = static_cast<float>(delays.minCoeff() - shortestEarDelay);
        delays = (delays.array() - common) * static_cast<float>(rate);
    }

    Directions directions;
    Eigen::MatrixXf responses;
};

MeasuredHead::MeasuredHead(const HeadMeasurements& measurements, double rate)
    : MeasuredHead(Table(measurements, rate))
{
}

MeasuredHead::MeasuredHead(Table table)
    : Head(static_cast<std::size_t>(table.responses.rows() / 2 - 1),
           table.responses.bottomRows<2>().maxCoeff() + 1e-3),
      mesh_(table.directions, convexHull(table.directions)), responses_(std::move(table.responses))
{
}

void MeasuredHead::respond(const Eigen::Vector3f& direction,
                           std::span<float> response) const noexcept
{
    const auto [corners, shares] = blendFor(direction);
    Eigen::Map<Eigen::VectorXf>(response.data(), responses_.rows()) =
        shares[0] * responses_.col(corners[0]) + shares[1] * responses_.col(corners[1]) +
        shares[2] * responses_.col(corners[2]);
}

SphereMesh::Blend MeasuredHead::blendFor(const Eigen::Vector3f& direction) const noexcept
{
    SphereMesh::Blend blend = mesh_.locate(direction);
    blend.weights /= blend.weights.sum();
    return blend;
}

} // namespace scenesound::core
