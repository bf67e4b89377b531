#pragma once

#include <Eigen/Core>

namespace scenesound::core {

/// The x for which matrix x = values. The matrix must be symmetric and positive definite.
Eigen::MatrixXd solvePositiveDefinite(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& values);

/// Of a matrix of full rank with no more rows than columns.
Eigen::MatrixXd pseudoInverse(const Eigen::MatrixXd& wide);

} // namespace scenesound::core
