#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/fitting/recipes.hpp>

namespace buffered_contours {

namespace detail {

/// A resample's model has no storms and no steepness, unless its form needs them.
fitted_model fit_parts(const time_series& series, const model_form& form, const workers& run, bool is_resample = false);

}  // namespace detail

/// Fits a hierarchical model to at least 60 states. Its parameters are valid wherever a contour can reach, and a
/// positive family gives no negative value. A part of the form that cannot be fitted gives way to a simpler one, with a
/// diagnostic. Check the result with `check_fit`. O(states log states). Throws std::domain_error if the states do not
/// suit the form, and convergence_error if the search for the simplest form fails too.
inline fitted_model fit_model(const time_series& series, const model_form& form,
                              const execution_options& options = {}) {
    return detail::fit_parts(series, form, detail::workers_of(options));
}

/// The default fit, which is that of recipe::splines.
inline fitted_model fit_model(const time_series& series) {
    return fit_model(series, form_for(series, recipe::splines));
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/fit_model.ipp>
#endif
