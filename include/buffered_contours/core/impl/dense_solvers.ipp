#pragma once

#include <buffered_contours/core/detail/dense_solvers.hpp>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE eigensystem symmetric_eigensystem(const Eigen::MatrixXd& matrix) {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver{matrix};
    return {solver.eigenvalues(), solver.eigenvectors()};
}

BUFFERED_CONTOURS_INLINE Eigen::VectorXd solve(const Eigen::MatrixXd& a, const Eigen::VectorXd& b) {
    return a.partialPivLu().solve(b);
}

}  // namespace buffered_contours::detail
