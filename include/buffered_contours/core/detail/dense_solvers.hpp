#pragma once

#include <buffered_contours/core/vector.hpp>

// Eigen's solvers for run-time sizes take seconds to compile, so they stand behind these.
namespace buffered_contours::detail {

struct eigensystem {
    /// Rising.
    Eigen::VectorXd values;
    /// One to a column.
    Eigen::MatrixXd vectors;
};

eigensystem symmetric_eigensystem(const Eigen::MatrixXd& matrix);

/// x with A x = b, by LU with partial pivoting. It is not finite if A is singular.
Eigen::VectorXd solve(const Eigen::MatrixXd& a, const Eigen::VectorXd& b);

}  // namespace buffered_contours::detail

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/core/impl/dense_solvers.ipp>
#endif
