#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/extreme_value.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/fitting/storm_options.hpp>
#include <buffered_contours/models/joint_model.hpp>

#include <optional>
#include <string>
#include <vector>

namespace buffered_contours {

struct extremes_options {
    /// Give one of these two. A return period needs the duration of a sea state.
    std::vector<double> return_periods_years{};
    std::vector<double> exceedance_probabilities{};
    /// Of the bands.
    double confidence = 0.9;
    buffered_contours::storms storms{};
    /// Each state is one year's maximum. States that are about a year apart are taken so without this.
    bool are_annual_maxima = false;
    /// For `study_extremes`, as in study_options.
    bool force = false;
};

/// One variable's values at one return period R. What the input cannot give is empty.
struct return_levels {
    std::optional<double> return_period_years{};
    std::optional<double> exceedance_probability{};
    /// One sea state exceeds it in R years, or one storm does, or the year's maximum does with the probability 1 / R.
    std::optional<double> by_states{};
    std::optional<double> by_storms{};
    std::optional<double> by_annual_maxima{};
    /// The mean of the states, the storms' peaks or the maxima that exceed those.
    std::optional<double> buffered_by_states{};
    std::optional<double> buffered_by_storms{};
    std::optional<double> buffered_by_annual_maxima{};
    /// Of `by_storms`, of `by_states` and of `by_annual_maxima`.
    std::optional<level_band> band{};
    std::optional<level_band> states_band{};
    std::optional<level_band> annual_maxima_band{};
};

/// The Pareto tail that gives the values by storms, for a design basis. With L = storms_per_year, the R-year value is
///     threshold + scale ((L R)^shape - 1) / shape.
struct pareto_tail {
    double threshold = 0;
    double storms_per_year = 0;
    double scale = 0;
    double shape = 0;
    /// The most that this differs from `by_storms` between 1 and 100 years, in the variable's unit.
    double largest_difference = 0;
    /// That the site has a rare, larger kind of storm, such as hurricanes.
    double rare_storm_probability = 0;
};

struct variable_extremes {
    /// Its place in the series or the model.
    std::size_t variable = 0;
    /// One for each return period.
    std::vector<return_levels> return_values{};
    std::optional<pareto_tail> tail{};
    /// The annual maxima's distribution, by maximum likelihood.
    std::optional<generalised_extreme_value_parameters> annual_fit{};
    /// Why there is none, or which years were left out.
    std::string annual_note{};
    /// Both are highest first.
    std::vector<double> storm_peaks{};
    std::vector<double> annual_maxima{};
    /// At many return periods, for a plot. It has no band of the annual maxima.
    std::vector<return_levels> curve{};
    /// Points (return period, value) within the curve's range. The storm of rank k in Y years stands at Y / k, and the
    /// annual maximum of rank k among n at (n + 1) / k.
    std::vector<vector<2>> plotted_storms{};
    std::vector<vector<2>> plotted_maxima{};
};

struct extremes_result {
    std::vector<variable_extremes> variables{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

namespace detail {

extremes_result extremes_with(const fitted_storm_tails& known, const time_series& series,
                              const extremes_options& options);

}  // namespace detail

/// Each variable's return values, by itself. They come from the same tails as the default fit's contours. O(states).
/// Throws std::invalid_argument unless there are either return periods or probabilities that suit the series, and
/// std::domain_error if it is too short.
inline extremes_result extremes(const time_series& series, const extremes_options& options) {
    return detail::extremes_with({}, series, options);
}

/// A model has no storms, so it gives the values by states alone.
extremes_result extremes(const joint_model& model, const extremes_options& options);

/// Whether the states are about a year apart, so that each must be its year's maximum.
bool holds_annual_maxima(const time_series& series);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/extremes.ipp>
#endif
