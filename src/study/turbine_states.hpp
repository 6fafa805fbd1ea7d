#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "study/hub_winds.hpp"

namespace buffered_contours::detail {

inline void check_winds(const std::vector<double>& winds, const study& found) {
    if (winds.empty()) return;
    for (const double each : winds) check_finite("study", "a wind speed", each);
    try {
        const Eigen::Index wind = turbine_variables{found.variables}.wind;
        // A code or a calibration can make a few values negative.
        constexpr Eigen::Index states_for_one = 100;
        if (found.source &&
            states_for_one * (found.source->points.row(wind).array() < 0).count() > found.source->points.cols())
            throw std::invalid_argument{
                text(found.variables[to_size(wind)].name,
                     " is often negative, so it is a component of the wind; give the speed, sqrt(u^2 + v^2)")};
    } catch (const std::invalid_argument& error) {
        throw option_error{"winds", error.what()};
    }
}

/// With no model, a normal sea state is on the least-squares line through the states whose winds are nearest.
inline std::vector<wind_sea_state> observed_sea_states(const time_series& series, const std::vector<double>& winds) {
    // Of the winds' range, and the fewest states. More reach further along a curve, and fewer are noisier.
    constexpr double window = 0.03;
    constexpr std::size_t fewest = 30;
    const turbine_variables named{series.variables};
    const auto speeds = series.points.row(named.wind).array();
    std::vector<wind_sea_state> found;
    for (const double wind : winds) {
        wind_sea_state& own = found.emplace_back(wind_sea_state{wind});
        if (wind < speeds.minCoeff() || wind > speeds.maxCoeff() || to_size(speeds.size()) < fewest) continue;
        std::vector<double> distances;
        for (const double each : speeds) distances.push_back(std::abs(each - wind));
        std::ranges::nth_element(distances, distances.begin() + fewest - 1);
        const double reach = std::max(distances[fewest - 1], window * (speeds.maxCoeff() - speeds.minCoeff()));
        const auto weights = ((speeds - wind).abs() <= reach).cast<double>().eval();
        const double middle = (weights * speeds).sum() / weights.sum();
        const double squares = (weights * (speeds - middle).square()).sum();
        const auto fitted = [&](Eigen::Index variable) {
            const auto values = weights * series.points.row(variable).array();
            return values.sum() / weights.sum() +
                   (squares > 0 ? (values * (speeds - middle)).sum() / squares * (wind - middle) : 0);
        };
        own.normal_height = fitted(named.height);
        if (named.period >= 0) own.normal_period = fitted(named.period);
    }
    return found;
}

/// `winds` are those at the hub. Without a fit or a model of the study's own, the normal states are observed ones.
inline void add_turbine_states(study& found, const study_options& options, const std::optional<joint_model>& model,
                               const time_series* series) {
    const variable_label& wind = found.variables[to_size(turbine_variables{found.variables}.wind)];
    std::vector<double> recorded(options.winds.size());
    std::ranges::transform(
        options.winds, recorded.begin(),
        [hub = hub_winds{found.variables, options.hub}](double each) { return hub.as_recorded(each); });
    const std::vector<wind_sea_state> normal = model && (found.model || series == nullptr)
                                                   ? normal_sea_states(*model, recorded)
                                                   : observed_sea_states(*series, recorded);
    std::vector<std::string> missed;
    for (const auto& contour : found.contours) {
        const std::optional<steepness_limit> limit = found.steepness_at(found.wind_states.size());
        std::vector<wind_sea_state>& own = found.wind_states.emplace_back(normal);
        add_severe_sea_states(contour, found.variables, own, limit);
        if (model) add_period_ranges(*model, own, limit);
        for (std::size_t k = 0; k < own.size(); ++k) {
            own[k].wind = options.winds[k];
            const bool is_missed = std::isnan(own[k].normal_height) ||
                                   (std::isnan(own[k].severe_height) && !is_open_curve(contour.kind()));
            if (is_missed && std::ranges::count(missed, text(own[k].wind)) == 0) missed.push_back(text(own[k].wind));
        }
    }
    if (!missed.empty())
        add_diagnostic(
            found, warning(codes::wind_out_of_range,
                           text("some sea states are left empty, since a contour or the winds themselves do not reach ",
                                wind.name, " = ", joined(missed))));
}

}  // namespace buffered_contours::detail
