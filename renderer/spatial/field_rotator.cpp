#include "renderer/spatial/field_rotator.h"

#include "renderer/dsp/linear_algebra.h"

namespace scenesound::core {

FieldRotator::FieldRotator()
{
    Eigen::MatrixXd harmonics(AllHarmonics::RowsAtCompileTime, waveCount);
    for (int wave = 0; wave < waveCount; ++wave) {
        waves_.col(wave) = spiralDirection(wave, waveCount);
        harmonics.col(wave) = allHarmonicsOf(waves_.col(wave)).cast<double>();
    }
    for (Eigen::Index degree = 0; degree <= Eigen::Index{highestStoredOrder}; ++degree) {
        weights_.middleCols(degree * degree, 2 * degree + 1) =
            pseudoInverse(harmonics.middleRows(degree * degree, 2 * degree + 1)).cast<float>();
    }
}

FieldRotator::Mixing FieldRotator::mixingFor(const Eigen::Quaternionf& turn) const noexcept
{
    Mixing mixing = Mixing::Zero();
    for (int wave = 0; wave < waveCount; ++wave) {
        const AllHarmonics turned = allHarmonicsOf(turn * Eigen::Vector3f(waves_.col(wave)));
        for (Eigen::Index degree = 0; degree <= Eigen::Index{highestStoredOrder}; ++degree) {
            const Eigen::Index first = degree * degree;
            const Eigen::Index count = 2 * degree + 1;
            for (Eigen::Index column = first; column < first + count; ++column) {
                mixing.col(column).segment(first, count) +=
                    weights_(wave, column) * turned.segment(first, count);
            }
        }
    }
    return mixing;
}

} // namespace scenesound::core
