#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/check_coverage.hpp>
#include <buffered_contours/fitting/exceedance_count.hpp>
#include <buffered_contours/fitting/fitted_contours.hpp>

#include <vector>

namespace buffered_contours {

namespace detail {

/// `tails` are those of this series, as far as they are at hand.
fit_check check_against(const fitted_model& model, const time_series& series,
                        const std::vector<double>& exceedance_probabilities, const execution_options& options,
                        const fitted_storm_tails& tails);

}  // namespace detail

/// Counts the states beyond the model's classical contours, around the plane of each two variables, and warns where
/// there are far more or far fewer than Pe allows. It also gets a second opinion on them. The series may be the one
/// that was fitted, or other years.
inline fit_check check_fit(const fitted_model& model, const time_series& series,
                           const std::vector<double>& exceedance_probabilities = {},
                           const execution_options& options = {}) {
    return detail::check_against(model, series, exceedance_probabilities, options, {});
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/check_fit.ipp>
#endif
