#include "renderer/dsp/linear_algebra.h"

#include <Eigen/Cholesky>

namespace scenesound::core {

Eigen::MatrixXd solvePositiveDefinite(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& values)
{
    return matrix.llt().solve(values);
}

Eigen::MatrixXd pseudoInverse(const Eigen::MatrixXd& wide)
{
    return solvePositiveDefinite(wide.lazyProduct(wide.transpose()), wide).transpose();
}

} // namespace scenesound::core
