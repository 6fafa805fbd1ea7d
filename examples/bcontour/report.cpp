#include "report.hpp"

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/version.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <iostream>

#include "suggestion.hpp"

namespace bcontour {
namespace {

using json = nlohmann::ordered_json;

std::optional<double> years_of(const any_contour& contour, const result& found) {
    if (!found.state_hours) return std::nullopt;
    // Twelve digits give back the period as it was typed.
    return std::stod(
        fmt::format("{:.12g}", bc::return_period_years({contour.exceedance_probability(), *found.state_hours})));
}

std::string title_of(const any_contour& contour, const result& found) {
    const auto years = years_of(contour, found);
    return years ? fmt::format("{:.6g}-year {}", *years, name(contour.kind()))
                 : fmt::format("{} at {:.4g}", name(contour.kind()), contour.exceedance_probability());
}

std::string printable(std::string_view words) {
    std::string shown{words};
    std::ranges::replace_if(
        shown, [](char each) { return (each >= 0 && each < ' ' && each != '\n' && each != '\t') || each == 0x7F; },
        '?');
    return shown;
}

json json_of(const Eigen::VectorXd& point) { return std::vector<double>{point.begin(), point.end()}; }

json json_of(const std::vector<Eigen::VectorXd>& points) {
    json list = json::array();
    for (const Eigen::VectorXd& each : points) list.push_back(json_of(each));
    return list;
}

json json_of(const std::optional<double>& value) { return value ? json(*value) : json(nullptr); }

json json_of(const any_contour& contour, const result& found, const arguments& given) {
    json entry{{"kind", name(contour.kind())},
               {"method", contour.method()},
               {"exceedance_probability", contour.exceedance_probability()},
               {"return_period_years", json_of(years_of(contour, found))},
               {"proper", contour.proper()},
               {"mesh_error", json_of(contour.mesh_error())},
               {"warnings", contour.warnings()}};
    if (const auto& worst = contour.worst_direction()) {
        entry["worst_direction"] = {{"direction", json_of(worst->direction)},
                                    {"level", worst->level},
                                    {"support", worst->support},
                                    {"exceedance_probability", json_of(worst->exceedance_probability)}};
    }
    if (contour.kind() == bc::contour_kind::a_factor) entry["factor"] = json_of(given.a_factor);
    if (contour.kind() == bc::contour_kind::inflated) entry["factor"] = json_of(given.inflation);
    entry["directions"] = json_of(contour.directions());
    entry["levels"] = contour.levels();
    entry["level_errors"] = contour.level_errors();
    entry["boundary_points"] = json_of(contour.boundary_points());
    if (!contour.vertices().empty()) {
        entry["vertices"] = json_of(contour.vertices());
        entry["volume"] = contour.volume();
    }
    return entry;
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
    const auto length = [](const std::string& cell) {
        return static_cast<std::size_t>(
            std::ranges::count_if(cell, [](char each) { return (static_cast<unsigned char>(each) & 0xC0U) != 0x80; }));
    };
    std::vector<std::size_t> widths(rows.front().size());
    for (const auto& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], length(row[k]));
    }
    std::string table;
    for (const auto& row : rows) {
        for (std::size_t k = 0; k + 1 < row.size(); ++k)
            table += row[k] + std::string(widths[k] + 2 - length(row[k]), ' ');
        table += row.back() + '\n';
    }
    return table;
}

}  // namespace

std::vector<std::string> all_warnings(const result& found) {
    std::vector<std::string> warnings = found.warnings;
    for (const any_contour& contour : found.contours) {
        for (const std::string& warning : contour.warnings()) {
            std::vector<std::string> about;
            for (const any_contour& each : found.contours) {
                if (std::ranges::count(each.warnings(), warning) > 0) about.push_back(title_of(each, found));
            }
            const std::string full =
                about.size() == found.contours.size() ? warning : fmt::format("{}: {}", listed(about), warning);
            if (std::ranges::count(warnings, full) == 0) warnings.push_back(full);
        }
    }
    return warnings;
}

std::string json_of(const result& found, const arguments& given) {
    json whole{{"format", 1},
               {"version", bc::version},
               {"warnings", all_warnings(found)},
               {"variables", json::array()},
               {"state_hours", json_of(found.state_hours)},
               {"seed", given.seed.value_or(bc::default_seed)}};
    for (const bc::variable_label& each : found.variables)
        whole["variables"].push_back({{"name", each.name}, {"unit", each.unit}});
    if (given.chosen == command::sample) whole["samples"] = given.samples;
    if (found.rows_read > 0) {
        whole["rows_read"] = found.rows_read;
        whole["rows_used"] = found.observations.cols();
    }
    for (const any_contour& each : found.contours) whole["contours"].push_back(json_of(each, found, given));
    return whole.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
}

std::string table_of(const result& found) {
    std::vector<std::vector<std::string>> rows{{"contour", "Pe"}};
    for (const bc::variable_label& each : found.variables) rows[0].push_back(each.heading());
    rows[0].insert(rows[0].end(), {"largest error", "proper"});
    for (const any_contour& each : found.contours) {
        std::vector<std::string>& row =
            rows.emplace_back(std::vector{title_of(each, found), fmt::format("{:.4g}", each.exceedance_probability())});
        for (Eigen::Index k = 0; k < each.dimension(); ++k) {
            const Eigen::VectorXd axis = Eigen::VectorXd::Unit(each.dimension(), k);
            row.push_back(fmt::format("{:.5g} to {:.5g}", 0 - each.support(-axis), each.support(axis)));
        }
        row.insert(row.end(),
                   {fmt::format("{:.2g}", std::ranges::max(each.level_errors())), each.proper() ? "yes" : "no"});
    }
    const any_contour& first = found.contours.front();
    const std::string source =
        found.rows_read > 0 ? fmt::format(", {} of {} rows", found.observations.cols(), found.rows_read) : "";
    return printable(fmt::format("{}\nMethod: {}, {} directions{}.\n", aligned(rows), first.method(),
                                 first.directions().size(), source));
}

void print_message(std::string_view kind, std::string_view message) {
    std::cerr << "bcontour: " << kind << ": " << printable(message) << '\n';
}

}  // namespace bcontour
