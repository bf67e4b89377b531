#include "renderer/dsp/farrow_resampler.h"

#include "renderer/dsp/kernels.h"

#include <Eigen/LU>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// A little over 1, so that walking towards a source needs no other resampler. At 48 kHz, what
/// that folds back lies above 23 kHz.
constexpr double highestFarrowRatio = 1.04;

/// In cycles a sample: the band in which the midpoints are exact.
constexpr double bandEdge = 0.5 - transitionTimesTaps / (4 * FarrowTable::midpointPairs);

constexpr Eigen::Index middlePoint = FarrowTable::pointPairs;
constexpr Eigen::Index pointCount = 2 * middlePoint + 1;
constexpr Eigen::Index powerCount = FarrowTable::degree + 1;

/// Of a signal whose spectrum is flat up to the band's edge, at a lag in samples.
double autocorrelation(double lag)
{
    return sinc(lag, bandEdge);
}

/// A row for each power, and a column for each point. At the Chebyshev-Lobatto nodes, the
/// polynomials give the weights that estimate such a signal with the least squared error. Three of
/// those nodes are points themselves: the two samples and their midpoint.
Eigen::MatrixXd fitPolynomials()
{
    const auto timeOf = [](Eigen::Index point) {
        return static_cast<double>(point - middlePoint) / 2;
    };

    Eigen::MatrixXd amongPoints(pointCount, pointCount);
    Eigen::MatrixXd withNodes(pointCount, powerCount);
    Eigen::MatrixXd powersOfNodes(powerCount, powerCount);

    for (Eigen::Index node = 0; node < powerCount; ++node) {
        const double time =
            std::cos(std::numbers::pi * static_cast<double>(node) / FarrowTable::degree) / 2;
        for (Eigen::Index power = 0; power < powerCount; ++power) {
            powersOfNodes(node, power) = std::pow(time, power);
        }
        for (Eigen::Index point = 0; point < pointCount; ++point) {
            withNodes(point, node) = autocorrelation(timeOf(point) - time);
        }
    }
    for (Eigen::Index row = 0; row < pointCount; ++row) {
        for (Eigen::Index column = 0; column < pointCount; ++column) {
            amongPoints(row, column) = autocorrelation(timeOf(row) - timeOf(column));
        }
    }

    const Eigen::MatrixXd weightsAtNodes = amongPoints.fullPivLu().solve(withNodes).transpose();
    return powersOfNodes.fullPivLu().solve(weightsAtNodes);
}

} // namespace

FarrowResampler::FarrowResampler()
    : Resampler(highestFarrowRatio, FarrowTable::lookBack,
                2 * (FarrowTable::lookBack + 1 + kernelWidth))
{
    const auto sincOfPair = [](std::size_t pair) {
        return windowedSinc(static_cast<double>(pair) + 0.5, 0.5, FarrowTable::midpointPairs);
    };
    double sum = 0;
    for (std::size_t pair = 0; pair < FarrowTable::midpointPairs; ++pair) {
        sum += 2 * sincOfPair(pair);
    }
    for (std::size_t pair = 0; pair < FarrowTable::midpointPairs; ++pair) {
        table_.midpointWeights.at(pair) = static_cast<float>(sincOfPair(pair) / sum);
    }

    const Eigen::MatrixXd polynomials = fitPolynomials();
    Eigen::Index power = 0;
    for (auto& weights : table_.pointWeights) {
        Eigen::Index point = middlePoint;
        for (float& weight : weights) {
            weight = static_cast<float>(polynomials(power, point++));
        }
        ++power;
    }
}

AlignedBuffer FarrowResampler::midpointsOf(std::span<const float> samples)
{
    constexpr std::size_t margin = FarrowTable::midpointPairs;
    AlignedBuffer midpoints(paddedForKernels(samples.size()));
    std::vector<float> withMargins(midpoints.size() + 2 * margin);
    std::ranges::copy(samples, &withMargins[margin]);

    const FarrowTable& table = static_cast<const FarrowResampler&>(forRatio(1)).table();
    kernels().findMidpoints(&withMargins[margin], table, samples.size(), midpoints.data());
    return midpoints;
}

void FarrowResampler::process(const ReadInput& input, const ReadPath& path,
                              std::span<float> output) const noexcept
{
    kernels().readFarrow(input, table_, path, output);
}

} // namespace scenesound::core
