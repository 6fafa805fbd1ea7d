#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/response/associated_values.hpp>

#include <optional>
#include <vector>

namespace buffered_contours {

/// The sea states of a wind turbine's load cases at one wind speed. A value is NaN where the model or the contour does
/// not reach that speed, and a period also where the model has none.
struct wind_sea_state {
    double wind = 0;
    /// E[Hs | U] and E[T | U] or, where that Hs falls as the wind rises, those at the lower wind where it is highest.
    double normal_height = detail::not_a_number;
    double normal_period = detail::not_a_number;
    /// The highest Hs on the contour at this wind, and the period there. With four or more variables it has no period.
    double severe_height = detail::not_a_number;
    double severe_period = detail::not_a_number;
    /// The periods to design for, at this wind and each of the two wave heights.
    percentiles normal_periods{};
    percentiles severe_periods{};
};

namespace detail {

struct turbine_variables {
    Eigen::Index wind = 0;
    Eigen::Index height = 0;
    /// Negative if there is none.
    Eigen::Index period = -1;

    /// Throws std::invalid_argument if the names do not tell.
    explicit turbine_variables(const std::vector<variable_label>& variables);
};

std::vector<wind_sea_state> normal_sea_states(const joint_model& model, const std::vector<double>& winds);

void add_severe_sea_states(const any_contour<Eigen::Dynamic>& contour, const std::vector<variable_label>& variables,
                           std::vector<wind_sea_state>& states, const std::optional<steepness_limit>& limit);

void add_period_ranges(const joint_model& model, std::vector<wind_sea_state>& states,
                       const std::optional<steepness_limit>& limit);

}  // namespace detail

/// The normal and the severe sea state at each wind speed, which has the height and the averaging time of the model's.
/// The variables are found by name. Beside a wind speed alone, any second variable stands for the wave height, such as
/// the turbulence. A severe state's period is lengthened to the steepness limit, if there is one.
/// Throws std::invalid_argument if the names do not tell, or if the model has no Rosenblatt map.
template <Contour C>
std::vector<wind_sea_state> wind_sea_states(const joint_model& model, const C& contour,
                                            const std::vector<double>& winds,
                                            const std::optional<steepness_limit>& limit = {}) {
    std::vector<wind_sea_state> found = detail::normal_sea_states(model, winds);
    detail::add_severe_sea_states(detail::erased(contour), model.variables(), found, limit);
    detail::add_period_ranges(model, found, limit);
    return found;
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/response/impl/wind_sea_states.ipp>
#endif
