#pragma once

#include <buffered_contours/io/detail/table/fields.hpp>
#include <buffered_contours/io/study.hpp>
#include <buffered_contours/version.hpp>

#include <nlohmann/json.hpp>

#include <optional>
#include <ostream>
#include <vector>

// What all results share. A number that is not finite is written as null.
namespace buffered_contours::detail {

using json = nlohmann::ordered_json;

inline json json_of(const Eigen::VectorXd& point) { return std::vector<double>{point.begin(), point.end()}; }
inline json json_of(const std::optional<double>& value) { return value ? json(*value) : json(nullptr); }

template <int N>
json json_of(const std::vector<Eigen::Matrix<double, N, 1>>& points) {
    json list = json::array();
    for (const auto& each : points) list.push_back(json_of(Eigen::VectorXd{each}));
    return list;
}

inline void write_line(std::ostream& out, const json& whole) {
    out << whole.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
}

inline json json_of(const std::vector<diagnostic>& diagnostics) {
    json list = json::array();
    for (const diagnostic& each : diagnostics)
        list.push_back({{"code", each.code}, {"severity", name(each.severity)}, {"message", each.message}});
    return list;
}

inline std::optional<double> years_of(double probability, const study& found) {
    if (!found.state_hours) return std::nullopt;
    // Twelve digits give back the period as it was typed.
    return parse_number(text(digits{return_period_years({probability, *found.state_hours}), 12}));
}

/// Which contour it is.
inline json identity_of(const any_contour<Eigen::Dynamic>& contour, const study& found) {
    return {{"kind", name(contour.kind())},
            {"method", contour.method()},
            {"counts", name(counting_of(contour.method(), found.counts))},
            {"exceedance_probability", contour.exceedance_probability()},
            {"return_period_years", json_of(years_of(contour.exceedance_probability(), found))}};
}

/// The format, the diagnostics and the variables.
inline json heading_of(const study& found) {
    json whole{{"format", 1},
               {"version", version},
               {"warnings", found.all_warnings()},
               {"diagnostics", json_of(found.all_diagnostics())},
               {"variables", json::array()},
               {"state_hours", json_of(found.state_hours)},
               {"seed", found.seed}};
    for (const variable_label& each : found.variables)
        whole["variables"].push_back({{"name", each.name}, {"unit", each.unit}});
    return whole;
}

}  // namespace buffered_contours::detail
