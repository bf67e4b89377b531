#include "renderer/spatial/harmonics.h"

#include "renderer/dsp/linear_algebra.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

namespace scenesound::core {

Harmonics harmonicsOf(const Eigen::Vector3f& direction) noexcept
{
    constexpr float root3 = std::numbers::sqrt3_v<float>;
    constexpr float root15 = 3.8729833F;
    constexpr float rootOf3Eighths = 0.61237244F;
    constexpr float rootOf5Eighths = 0.79056942F;

    // In ambisonics x is ahead, y to the left and z up.
    const float x = -direction.z();
    const float y = -direction.x();
    const float z = direction.y();
    const float across = x * x + y * y;

    return {1,

            y,
            z,
            x,

            root3 * x * y,
            root3 * y * z,
            z * z - across / 2,
            root3 * x * z,
            root3 / 2 * (x * x - y * y),

            rootOf5Eighths * y * (3 * x * x - y * y),
            root15 * x * y * z,
            rootOf3Eighths * y * (4 * z * z - across),
            z * (z * z - 1.5F * across),
            rootOf3Eighths * x * (4 * z * z - across),
            root15 / 2 * z * (x * x - y * y),
            rootOf5Eighths * x * (x * x - 3 * y * y)};
}

AllHarmonics allHarmonicsOf(const Eigen::Vector3f& direction) noexcept
{
    constexpr int top = highestStoredOrder;
    const auto root = [](int square) { return std::sqrt(static_cast<float>(square)); };
    const std::complex<float> across(-direction.z(), -direction.x());

    // Each harmonic is a power of `across` times a Legendre polynomial in the height.
    AllHarmonics harmonics;
    std::complex<float> power = 1;
    for (int rank = 0; rank <= top; ++rank) {
        float legendre = 1;
        float former = 0;
        for (int degree = rank; degree <= top; ++degree) {
            harmonics[degree * (degree + 1) - rank] = legendre * power.imag();
            harmonics[degree * (degree + 1) + rank] = legendre * power.real();

            const float next =
                static_cast<float>(2 * degree + 1) * direction.y() * legendre -
                root(degree * degree - rank * rank) * direction.squaredNorm() * former;
            former =
                std::exchange(legendre, next / root((degree + 1) * (degree + 1) - rank * rank));
        }
        power *= across * (rank == 0 ? 1 : root(2 * rank + 1) / root(2 * rank + 2));
    }
    return harmonics;
}

Eigen::Vector3f spiralDirection(int index, int count)
{
    const float goldenAngle = std::numbers::pi_v<float> * (3 - std::sqrt(5.0F));
    const float angle = static_cast<float>(index) * goldenAngle;
    const float height = 1 - static_cast<float>(2 * index + 1) / static_cast<float>(count);
    const float radius = std::sqrt(1 - height * height);
    return {radius * std::cos(angle), height, radius * std::sin(angle)};
}

void HarmonicPanner::pan(const Bearing& bearing, const ChannelRole& role,
                         std::span<float> gains) const noexcept
{
    const Eigen::Vector3f heading = bearing.heading(role);
    if (gains.size() <= harmonicCount(highestOrder)) {
        std::copy_n(harmonicsOf(heading).data(), gains.size(), gains.begin());
    } else {
        std::copy_n(allHarmonicsOf(heading).data(), gains.size(), gains.begin());
    }
}

void OverheadPanner::pan(const Bearing& bearing, const ChannelRole& role,
                         std::span<float> gains) const noexcept
{
    const Eigen::Vector3f heading = bearing.heading(role);
    const AllHarmonics harmonics =
        allHarmonicsOf(heading.isZero() ? Eigen::Vector3f(0, 1, 0) : heading);
    std::copy_n(harmonics.data(), gains.size(), gains.begin());
}

FieldPanner::FieldPanner(std::size_t order) : Panner(harmonicCount(order))
{
    Eigen::MatrixXd harmonics(Harmonics::RowsAtCompileTime, waveCount);
    for (int wave = 0; wave < waveCount; ++wave) {
        waves_.col(wave) = spiralDirection(wave, waveCount);
        harmonics.col(wave) = harmonicsOf(waves_.col(wave)).cast<double>();
    }
    weights_ = pseudoInverse(harmonics).cast<float>();
}

void FieldPanner::pan(const Bearing& bearing, const ChannelRole& role,
                      std::span<float> gains) const noexcept
{
    const Eigen::Matrix3f turn =
        (bearing.isFieldMirrored ? -1.0F : 1.0F) * bearing.fieldOrientation.toRotationMatrix();
    Harmonics sum = Harmonics::Zero();
    for (int wave = 0; wave < waveCount; ++wave) {
        sum += weights_(wave, role.harmonic) * harmonicsOf(turn * waves_.col(wave));
    }

    // A turn mixes only harmonics of one degree. The rest is rounding, and need not be mixed.
    const std::size_t degree = degreeOf(role.harmonic);
    const std::size_t first = degree * degree;
    std::ranges::fill(gains, 0.0F);
    std::copy_n(sum.data() + first, harmonicCount(degree) - first, &gains[first]);
}

} // namespace scenesound::core
