#pragma once

#include <buffered_contours/core/detail/moments.hpp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/sampling/monte_carlo.hpp>

#include <stdexcept>

namespace buffered_contours::detail {

template <int N>
whitening<N> checked_whitening(const square_matrix<N>& covariance) {
    for (Eigen::Index k = 0; k < covariance.rows(); ++k) {
        if (covariance(k, k) > 0) continue;
        throw std::domain_error{text("contour: variable ", k + 1, " is constant, so a contour would have no inside")};
    }
    if (!cholesky<N>(covariance)) {
        throw std::domain_error{
            "contour: one variable is a linear function of the others, so a contour would have no inside"};
    }
    return whitening<N>{covariance};
}

#define BUFFERED_CONTOURS_SIGNATURE(N) whitening<N> checked_whitening<N>(const square_matrix<N>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

template <int N>
square_matrix<N> pilot_covariance(const sample_block<N>& pilot) {
    // Of several hundred draws. A few invalid ones hardly change a covariance that only places directions.
    constexpr double most_invalid_draws = 16;
    if (pilot.invalid_weight > most_invalid_draws) throw std::domain_error{pilot.invalid_reason};
    for (Eigen::Index k = 0; k < pilot.points.cols(); ++k)
        check_point<N>("distribution", "a drawn point", pilot.points.col(k), pilot.points.rows());
    return sample_moments<N>(pilot.points).covariance;
}

#define BUFFERED_CONTOURS_SIGNATURE(N) square_matrix<N> pilot_covariance<N>(const sample_block<N>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

/// In proportion to the covariance: the distribution's own, or that of a few draws. They have a seed of their own, so
/// that the directions are the same whatever the method and its seed.
template <Distribution D>
square_matrix<dimension_of<D>> scatter_of(const D& distribution) {
    const Eigen::Index variables = dimension(distribution);
    if (variables < 2) reject("contour", "the number of variables", static_cast<double>(variables), "at least 2");
    if constexpr (requires(square_matrix<dimension_of<D>> own) { own = distribution.covariance(); }) {
        return distribution.covariance();
    } else if constexpr (requires(square_matrix<dimension_of<D>> own) { own = distribution.scatter(); }) {
        return distribution.scatter();
    } else {
        // For two normal variables it gives each deviation to about 3%, which is enough to space directions.
        constexpr Eigen::Index draws_per_variable = 256;
        return pilot_covariance(
            monte_carlo{.seed = 0}.block(distribution, {.count = to_size(draws_per_variable * variables)}));
    }
}

template <Distribution D>
whitening<dimension_of<D>> whitening_of(const D& distribution) {
    return checked_whitening<dimension_of<D>>(scatter_of(distribution));
}

}  // namespace buffered_contours::detail
