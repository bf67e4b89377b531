#include "renderer/spatial/ambisonic_decoders.h"

#include "renderer/layout/speaker_array.h"
#include "renderer/spatial/ring_panner.h"

#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// No loudspeaker of an even ring lies on one of the azimuths, so that none is favoured.
constexpr int azimuthCount = 72;
constexpr int heightCount = 40;

Eigen::Vector3d sampleDirection(int azimuth, double height)
{
    return directionOf(360 * (azimuth + 0.5) / azimuthCount,
                       std::asin(height) * 180 / std::numbers::pi);
}

Eigen::VectorXd harmonicsUpTo(std::size_t order, const Eigen::Vector3d& direction)
{
    const auto count = static_cast<Eigen::Index>(harmonicCount(order));
    return harmonicsOf(direction.cast<float>()).head(count).cast<double>();
}

/// For each harmonic, one over its mean square on the horizon or on the sphere. A ring has no use
/// for those that tell heights.
Eigen::VectorXd inverseMeanSquares(std::size_t order, bool isRing)
{
    const auto count = static_cast<Eigen::Index>(harmonicCount(order));
    Eigen::VectorXd weights(harmonicCount(2));
    if (isRing) {
        weights << 1, 2, 0, 2, 8.0 / 3, 0, 0, 0, 8.0 / 3;
    } else {
        weights << 1, 3, 3, 3, 5, 5, 5, 5, 5;
    }
    return weights.head(count);
}

/// A row for each loudspeaker. Those of a ring are taken to stand on the horizon.
Eigen::MatrixXd harmonicsOfSpeakers(const Directions& speakers, std::size_t order)
{
    const Eigen::Vector3d kept(1, isFlat(speakers) ? 0 : 1, 1);
    Eigen::MatrixXd rows(speakers.size(), harmonicCount(order));
    Eigen::Index row = 0;
    for (const Eigen::Vector3d& speaker : speakers) {
        rows.row(row++) = harmonicsUpTo(order, speaker.cwiseProduct(kept).normalized());
    }
    return rows;
}

/// The weight of a degree that makes the energy vector longest, by Zotter and Frank's formula.
double maxReWeight(std::size_t degree, std::size_t order)
{
    const double angle = 137.9 / (static_cast<double>(order) + 1.51);
    const double cosine = std::cos(angle * std::numbers::pi / 180);
    const std::array legendre{1.0, cosine, (3 * cosine * cosine - 1) / 2,
                              (5 * cosine * cosine - 3) * cosine / 2};
    return legendre.at(degree);
}

} // namespace

DecodingMatrix plainDecoder(const Directions& speakers, std::size_t order)
{
    const Eigen::VectorXd weights =
        inverseMeanSquares(order, isFlat(speakers)) / static_cast<double>(speakers.size());
    return harmonicsOfSpeakers(speakers, order) * weights.asDiagonal();
}

bool suitsPlainDecoder(const Directions& speakers, std::size_t order)
{
    constexpr double tolerance = 0.1;
    const Eigen::VectorXd isUsed = inverseMeanSquares(order, isFlat(speakers)).cwiseSign();
    Eigen::MatrixXd error =
        harmonicsOfSpeakers(speakers, order).transpose().lazyProduct(plainDecoder(speakers, order));
    error.diagonal() -= isUsed;
    return (isUsed.asDiagonal() * error).cwiseAbs().maxCoeff() < tolerance;
}

AllradDesign::AllradDesign(const Panner& panner)
    : correlation_(DecodingMatrix::Zero(static_cast<Eigen::Index>(panner.width()),
                                        Harmonics::RowsAtCompileTime))
{
    Eigen::VectorXf gains(panner.width());
    const auto panTo = [&](const Eigen::Vector3f& direction) {
        panner.pan({.offset = direction}, {}, {gains.data(), panner.width()});
    };

    // Even steps in height cut the sphere into zones of one area.
    for (int azimuth = 0; azimuth < azimuthCount; ++azimuth) {
        for (int zone = 0; zone < heightCount; ++zone) {
            const Eigen::Vector3f direction =
                sampleDirection(azimuth, (2 * zone + 1.0) / heightCount - 1).cast<float>();
            panTo(direction);
            correlation_ += gains.lazyProduct(harmonicsOf(direction).transpose()).cast<double>();
        }
        panTo(sampleDirection(azimuth, 0).cast<float>());
        pannedPower_ += gains.squaredNorm();
    }
}

DecodingMatrix AllradDesign::decoder(std::size_t order) const
{
    DecodingMatrix decoder = correlation_.leftCols(static_cast<Eigen::Index>(harmonicCount(order)));
    for (Eigen::Index harmonic = 0; harmonic < decoder.cols(); ++harmonic) {
        const std::size_t degree = degreeOf(static_cast<std::size_t>(harmonic));
        decoder.col(harmonic) *= static_cast<double>(2 * degree + 1) * maxReWeight(degree, order);
    }

    double decodedPower = 0;
    for (int azimuth = 0; azimuth < azimuthCount; ++azimuth) {
        decodedPower +=
            decoder.lazyProduct(harmonicsUpTo(order, sampleDirection(azimuth, 0))).squaredNorm();
    }
    return decoder * std::sqrt(pannedPower_ / decodedPower);
}

} // namespace scenesound::core
