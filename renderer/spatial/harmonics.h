#pragma once

#include "renderer/spatial/panner.h"

#include <array>

namespace scenesound::core {

/// Of the fields that voices are mixed in and decoded from, and of those that files may hold.
inline constexpr std::size_t highestOrder = 3;
inline constexpr std::size_t highestStoredOrder = 5;

constexpr std::size_t harmonicCount(std::size_t order)
{
    return (order + 1) * (order + 1);
}

/// The lowest order that has the harmonic of this index.
constexpr std::size_t degreeOf(std::size_t harmonic)
{
    std::size_t degree = 0;
    while (harmonicCount(degree) <= harmonic) {
        ++degree;
    }
    return degree;
}

using Harmonics = Eigen::Matrix<float, harmonicCount(highestOrder), 1>;
using AllHarmonics = Eigen::Matrix<float, harmonicCount(highestStoredOrder), 1>;

/// The real spherical harmonics in ACN order with SN3D weights, as AmbiX has them. For a direction
/// shorter than 1, those of degree l shrink with its length to the power of l.
Harmonics harmonicsOf(const Eigen::Vector3f& direction) noexcept;

/// The same up to the highest stored order, by a recurrence that takes longer.
AllHarmonics allHarmonicsOf(const Eigen::Vector3f& direction) noexcept;

/// One of so many directions on a spiral that turns by the golden angle, which spreads them evenly.
Eigen::Vector3f spiralDirection(int index, int count);

/// A channel for each harmonic.
class HarmonicPanner final : public Panner {
public:
    explicit HarmonicPanner(std::size_t order) : Panner(harmonicCount(order)) {}

    void pan(const Bearing& bearing, const ChannelRole& role,
             std::span<float> gains) const noexcept override;
};

/// The same, but what has no direction comes from straight above.
class OverheadPanner final : public Panner {
public:
    explicit OverheadPanner(std::size_t order) : Panner(harmonicCount(order)) {}

    void pan(const Bearing& bearing, const ChannelRole& role,
             std::span<float> gains) const noexcept override;
};

/// For one channel of a sound field: the same harmonics, once the field has been turned.
///
/// The channel is a weighted sum of plane waves from a few fixed directions, and those are turned.
class FieldPanner final : public Panner {
public:
    explicit FieldPanner(std::size_t order);

    void pan(const Bearing& bearing, const ChannelRole& role,
             std::span<float> gains) const noexcept override;

private:
    static constexpr int waveCount = 24;

    Eigen::Matrix<float, 3, waveCount> waves_;
    Eigen::Matrix<float, waveCount, Harmonics::RowsAtCompileTime> weights_;
};

} // namespace scenesound::core
