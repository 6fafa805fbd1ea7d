#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/family.hpp>

#include <cmath>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// -ln pdf(x), kept finite.
inline double negative_log_likelihood(const fitted_univariate& variable, double x) {
    // Near the smallest double. One outlier then costs at most 691, and cannot make a likelihood infinite.
    constexpr double least_density = 1e-300;
    return -std::log(variable.pdf(x) + least_density);
}

/// The values are positive unless the family is normal.
family_values estimate_parameters(family kind, fit_method method, std::vector<double> values,
                                  const fixed_values& fixed);

}  // namespace buffered_contours::detail

namespace buffered_contours {

struct distribution_fit {
    fitted_univariate distribution;
    std::map<std::string, double> parameters;
};

/// Fits one variable, with any parameters fixed by name. A Weibull's location is never below zero, and in a positive
/// family a zero counts as half the smallest value above it. O(n). Throws std::domain_error for fewer than ten values,
/// or ones that the family cannot have, and convergence_error if the search fails.
distribution_fit fit_distribution(family kind, std::span<const double> values, fit_method method,
                                  const std::map<std::string, double>& fixed = {});

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/fit_distribution.ipp>
#endif
