#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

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

/// "at 100 m", if the name has such a number, as U100 and wind_speed_10m have.
inline std::string wind_height_text(const variable_label& wind) {
    const std::string name = folded(wind.name);
    const std::size_t first = name.find_first_of("123456789");
    const std::size_t end = std::min(name.find_first_not_of("0123456789", first), name.size());
    const bool is_height = first < end && end - first >= 2 && end - first <= 3 && !name.substr(end).starts_with("min");
    return is_height ? text("at ", name.substr(first, end - first), " m, to judge by the name")
                     : "at a height that the name does not tell";
}

inline void add_turbine_states(study& found, const std::vector<wind_sea_state>& normal) {
    const variable_label& wind = found.variables[to_size(turbine_variables{found.variables}.wind)];
    std::vector<std::string> missed;
    for (const auto& contour : found.contours) {
        const std::optional<steepness_limit> limit = found.steepness_at(found.wind_states.size());
        add_severe_sea_states(contour, found.variables, found.wind_states.emplace_back(normal), limit);
        for (const wind_sea_state& each : found.wind_states.back()) {
            const bool is_missed =
                std::isnan(each.normal_height) || (std::isnan(each.severe_height) && !is_open_curve(contour.kind()));
            if (is_missed && std::ranges::count(missed, text(each.wind)) == 0) missed.push_back(text(each.wind));
        }
    }
    add_diagnostic(found, note(codes::wind_as_recorded,
                               text("the wind speeds are those of \"", wind.heading(), "\", ", wind_height_text(wind),
                                    ", and have its averaging time",
                                    found.state_hours ? text(", in sea states of ", *found.state_hours, " h") : "",
                                    "; they are not converted to hub height or to ten-minute means")));
    if (!missed.empty())
        add_diagnostic(
            found, warning(codes::wind_out_of_range,
                           text("some sea states are left empty, since a contour or the winds themselves do not reach ",
                                wind.name, " = ", joined(missed))));
}

}  // namespace buffered_contours::detail
