#pragma once

#include <buffered_contours/core/detail/checks.hpp>

#include <Eigen/Cholesky>

#include <cmath>
#include <optional>
#include <stdexcept>

namespace buffered_contours::detail {

/// The lower factor L of A = L L', or nothing if a variable is a linear function of the others to within rounding.
template <int N>
std::optional<square_matrix<N>> cholesky(const square_matrix<N>& covariance) {
    // Of L_ii^2, as a fraction of A_ii. Each of its terms has a rounding error of about epsilon A_ii, so less is noise.
    constexpr double least_pivot = 64 * epsilon;
    square_matrix<N> factor = covariance;
    // The kernel of Eigen's LLT for small matrices. The class would also compile its blocked one, which takes longer.
    if (Eigen::internal::llt_inplace<double, Eigen::Lower>::unblocked(factor) >= 0) return std::nullopt;
    for (Eigen::Index k = 0; k < factor.rows(); ++k) {
        if (!(factor(k, k) * factor(k, k) > least_pivot * covariance(k, k))) return std::nullopt;
        for (Eigen::Index row = 0; row < k; ++row) factor(row, k) = 0;
    }
    return factor;
}

/// The lower factor of a matrix from the user, who is told what is wrong with it.
template <int N>
square_matrix<N> checked_cholesky(const char* owner, const char* name, const square_matrix<N>& matrix,
                                  Eigen::Index dimension) {
    if (dimension < 1 || matrix.rows() != dimension || matrix.cols() != dimension) {
        throw std::invalid_argument{text(owner, ": ", name, " is ", matrix.rows(), " by ", matrix.cols(),
                                         ", but must have a row and a column for each of the ", dimension,
                                         " variables")};
    }
    // On the scale of a correlation. It allows for the rounding in a matrix that was computed.
    constexpr double symmetry_tolerance = 1e-12;
    for (Eigen::Index i = 0; i < dimension; ++i) {
        for (Eigen::Index j = 0; j <= i; ++j) {
            if (!(std::abs(matrix(i, j) - matrix(j, i)) <=
                  symmetry_tolerance * std::sqrt(std::abs(matrix(i, i) * matrix(j, j))))) {
                throw std::domain_error{text(owner, ": ", name, " has ", matrix(i, j), " at (", i, ", ", j, ") and ",
                                             matrix(j, i), " at (", j, ", ", i, "), but must be finite and symmetric")};
            }
        }
    }
    const auto factor = cholesky<N>(matrix);
    if (!factor)
        throw std::domain_error{text(owner, ": ", name, " is singular or indefinite, but must be positive definite")};
    return *factor;
}

#define BUFFERED_CONTOURS_SIGNATURE(N) \
    square_matrix<N> checked_cholesky<N>(const char*, const char*, const square_matrix<N>&, Eigen::Index)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail
