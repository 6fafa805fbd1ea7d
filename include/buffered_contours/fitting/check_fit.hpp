#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/fitting/second_opinion.hpp>

#include <span>
#include <string>
#include <vector>

namespace buffered_contours {

/// How many states lie beyond the half-spaces of one classical contour.
struct exceedance_count {
    double exceedance_probability = 0;
    /// Beyond any one half-space, if the model is right: Pe times the number of states.
    double expected = 0;
    /// Beyond the half-space with the fewest, the middle one, and the one with the most.
    std::size_t fewest = 0;
    std::size_t median = 0;
    std::size_t most = 0;
    Eigen::VectorXd direction_of_most{};
    /// Beyond any of them. That is several times `expected` even for the right model.
    std::size_t outside = 0;
};

/// What check_fit finds.
struct fit_check {
    /// For each probability asked for, and last for one that a hundred states should exceed.
    std::vector<exceedance_count> counts{};
    /// The fit's own, and those of check_coverage and of the second opinion, are among them.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    /// For each probability asked for, or else for a return period of four times the record's length.
    buffered_contours::second_opinion second_opinion{};
};

/// Says if a series is short for these probabilities, misses seasons, or has a compass direction. It is short where the
/// return period is more than four times the time observed.
std::vector<diagnostic> coverage_diagnostics(const time_series& series,
                                             std::span<const double> exceedance_probabilities);

/// Their messages alone.
inline std::vector<std::string> check_coverage(const time_series& series,
                                               std::span<const double> exceedance_probabilities) {
    return warnings_in(coverage_diagnostics(series, exceedance_probabilities));
}

/// The places in the series of the states that the contour does not contain, in order. Throws std::invalid_argument if
/// the two have different numbers of variables.
std::vector<std::size_t> outside_states(const any_contour<Eigen::Dynamic>& contour, const time_series& series);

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
#include <buffered_contours/fitting/impl/check_coverage.ipp>
#include <buffered_contours/fitting/impl/check_fit.ipp>
#endif
