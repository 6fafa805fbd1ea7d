#pragma once

#include <buffered_contours/io/study.hpp>
#include <buffered_contours/version.hpp>

#include <nlohmann/json.hpp>

#include <optional>
#include <ostream>
#include <vector>

#include "write/study_parts.hpp"
#include "write/typed_table.hpp"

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

inline json cell_json(const table_cell& cell) {
    if (const auto* const value = std::get_if<double>(&cell)) return *value;
    if (const auto* const count = std::get_if<std::size_t>(&cell)) return *count;
    if (const auto* const words = std::get_if<std::string>(&cell)) return *words;
    if (const auto* const point = std::get_if<Eigen::VectorXd>(&cell)) return json_of(*point);
    if (const auto* const own = std::get_if<estimate>(&cell)) return {{"value", own->value}, {"error", own->error}};
    if (const auto* const band = std::get_if<level_band>(&cell))
        return {{"confidence", band->confidence}, {"lower", band->lower}, {"upper", band->upper}};
    return nullptr;
}

/// An object for each row.
inline json json_of(const typed_table& table) {
    json list = json::array();
    for (const std::vector<table_cell>& row : table.rows) {
        json& entry = list.emplace_back();
        for (std::size_t k = 0; k < row.size(); ++k) {
            if (!table.columns.at(k).key.empty()) entry[table.columns[k].key] = cell_json(row[k]);
        }
    }
    return list;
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
               {"seed", found.seed},
               {"forced", found.is_forced}};
    for (const variable_label& each : found.variables)
        whole["variables"].push_back({{"name", each.name}, {"unit", each.unit}});
    return whole;
}

}  // namespace buffered_contours::detail
