#pragma once

#include <buffered_contours/geometry/polygon.hpp>
#include <buffered_contours/response/wind_sea_states.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE turbine_variables::turbine_variables(const std::vector<variable_label>& variables)
    : wind{std::ranges::find_if(variables, is_wind_speed) - variables.begin()},
      height{std::ranges::find_if(variables, is_wave_height) - variables.begin()} {
    const Eigen::Index n = std::ssize(variables);
    if (n == 2 && wind < n && height == n) height = 1 - wind;
    if (wind == n || height == n)
        throw std::invalid_argument{text("sea states at a wind speed need variables named like U and Hs, but they are ",
                                         joined(symbols_of(variables)))};
    const Eigen::Index found = std::ranges::find_if(variables, is_wave_period) - variables.begin();
    if (found < n && found != height) period = found;
}

inline std::vector<wind_sea_state> mean_sea_states(const joint_model& model, const std::vector<double>& winds) {
    const turbine_variables named{model.variables()};
    const Eigen::Index period = named.period < 0 ? named.height : named.period;
    std::vector<wind_sea_state> found;
    for (const double speed : winds) {
        check_finite("wind_sea_states", "a wind speed", speed);
        vector<3> sums = vector<3>::Zero();
        for_each_given_state(model, {{named.wind, speed}}, {named.height, period},
                             [&](const Eigen::VectorXd& state, double weight) {
                                 sums += weight * vector<3>{1, state[model.places()[to_size(named.height)]],
                                                            state[model.places()[to_size(period)]]};
                             });
        found.push_back({speed, sums[1] / sums[0], named.period < 0 ? not_a_number : sums[2] / sums[0]});
    }
    return found;
}

/// A record's few strongest winds may have blown offshore, or briefly, and its mean Hs then falls. No design can count
/// on that, so the highest mean state at any lower wind holds instead.
BUFFERED_CONTOURS_INLINE std::vector<wind_sea_state> normal_sea_states(const joint_model& model,
                                                                       const std::vector<double>& winds) {
    // The lower winds are those asked for, and steps of a quarter of the usual wind from where records grow sparse.
    constexpr int steps_in_usual = 4;
    constexpr int first_step = 7;
    constexpr int last_step = 24;
    const turbine_variables named{model.variables()};
    std::vector<wind_sea_state> found = mean_sea_states(model, winds);
    if (winds.empty() || !is_wave_height(model.variables()[to_size(named.height)])) return found;
    const normal_map<Eigen::Dynamic> first = model.points().components.front();
    const double step = first.map(std::vector<double>(to_size(first.scores)))[named.wind] / steps_in_usual;
    std::vector<double> lower;
    for (int k = first_step; k <= last_step && k * step < std::ranges::max(winds); ++k) lower.push_back(k * step);
    std::vector<wind_sea_state> all = mean_sea_states(model, lower);
    all.insert(all.end(), found.begin(), found.end());
    for (wind_sea_state& own : found) {
        for (const wind_sea_state& each : all) {
            if (each.wind < own.wind && each.normal_height > own.normal_height)
                own = {own.wind, each.normal_height, each.normal_period};
        }
    }
    return found;
}

BUFFERED_CONTOURS_INLINE void add_severe_sea_states(const any_contour<Eigen::Dynamic>& contour,
                                                    const std::vector<variable_label>& variables,
                                                    std::vector<wind_sea_state>& states,
                                                    const std::optional<steepness_limit>& limit) {
    // The top of a cut is flat, so its period is the middle of a chord this fraction of the range below. A deeper chord
    // is steadier, and further from the top's own period.
    constexpr double below_top = 0.005;
    check_labels("wind_sea_states", variables, contour.dimension());
    const turbine_variables named{variables};
    if (is_open_curve(contour.kind())) return;
    const std::vector<polygon> outlines = outlines_of_projection(contour, named.wind, named.height);
    for (wind_sea_state& each : states) {
        const std::vector<double> heights = crossings_at(outlines, each.wind);
        if (heights.empty()) continue;
        each.severe_height = heights.back();
        if (contour.dimension() != 3 || named.period < 0) continue;
        std::vector<polygon> cut = outlines_of_slice(contour, {named.wind, each.wind});
        if (cut.empty()) continue;
        for (polygon& piece : cut) piece = named.height < named.period ? piece : corners_of(piece, 1, 0);
        const unit_box<2> box{all_corners(cut)};
        // Both outlines are drawn inside a contour that is not a polytope.
        each.severe_height = std::max(each.severe_height, box.from_unit({1, 0})[0]);
        const std::vector<double> periods = crossings_at(cut, box.from_unit({1 - below_top, 0})[0]);
        if (periods.size() < 2) continue;
        each.severe_period = std::max((periods[0] + periods[1]) / 2,
                                      limit ? in_units_of(*limit, variables).period(each.severe_height) : -infinity);
    }
}

BUFFERED_CONTOURS_INLINE void add_period_ranges(const joint_model& model, std::vector<wind_sea_state>& states,
                                                const std::optional<steepness_limit>& limit) {
    const turbine_variables named{model.variables()};
    for (wind_sea_state& each : states) {
        const auto periods_at = [&](double height) -> percentiles {
            if (named.period < 0 || std::isnan(height)) return {};
            return at_least(associated_values(model, named.period, {{named.wind, each.wind}, {named.height, height}}),
                            limit ? in_units_of(*limit, model.variables()).period(height) : -infinity);
        };
        each.normal_periods = periods_at(each.normal_height);
        each.severe_periods = periods_at(each.severe_height);
    }
}

}  // namespace buffered_contours::detail
