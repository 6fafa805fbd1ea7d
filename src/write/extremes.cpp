#include <buffered_contours/io/tables.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "write/figures/contour_marks.hpp"
#include "write/study_parts.hpp"
#include "write/typed_table.hpp"

namespace buffered_contours {
namespace detail {

typed_table all_return_values(const study& found) {
    require_part(!found.extremes.variables.empty(), "return values");
    typed_table all;
    for (const variable_extremes& each : found.extremes.variables) append(all, return_value_rows(found, each));
    return all;
}

/// A line of the plot. A period's place across is its logarithm.
void add_level_curve(const variable_extremes& own, std::optional<double> return_levels::* level,
                     const legend_entry& entry, sheet_cell& cell, std::vector<legend_entry>& legend) {
    sheet_curve curve{.style = entry.style, .is_closed = false};
    for (const return_levels& each : own.curve) {
        if (const std::optional<double>& value = each.*level)
            curve.corners.emplace_back(std::log10(each.return_period_years.value_or(1)), *value);
    }
    if (curve.corners.empty()) return;
    cell.curves.push_back(std::move(curve));
    if (std::ranges::count(legend, entry.label, &legend_entry::label) == 0) legend.push_back(entry);
}

}  // namespace detail

text_table counting_table(const study& found) {
    using namespace detail;
    if (found.highest.empty()) return {};
    text_table rows{{"highest value"}};
    for (const std::string& each : symbol_headings(found.variables))
        rows[0].insert(rows[0].end(), {each + " by states", "by storms"});
    for (std::size_t k = 0; k < found.highest.size(); ++k) {
        std::vector<std::string>& row = rows.emplace_back(1, found.title_of(found.contours.at(k)));
        const auto& [by_states, by_storms] = found.highest[k];
        for (Eigen::Index j = 0; j < by_states.size(); ++j)
            row.insert(row.end(), {rounded_cell(by_states[j]),
                                   std::isnan(by_storms[j]) ? "not known" : rounded_cell(by_storms[j])});
    }
    return rows;
}

text_table extremes_table(const study& found) {
    using namespace detail;
    return without_empty_columns(rounded(all_return_values(found)));
}

text_table tail_table(const study& found) {
    using namespace detail;
    require_part(!found.extremes.variables.empty(), "return values");
    if (!found.source) return {};
    text_table rows{{"variable", "fit", "threshold or location", "storms a year", "scale", "shape", "note"}};
    for (const variable_extremes& own : found.extremes.variables) {
        const std::string heading = symbol_headings(found.variables).at(own.variable);
        if (const auto& tail = own.tail) {
            rows.push_back({heading, "storms: Pareto", rounded_cell(tail->threshold),
                            rounded_cell(tail->storms_per_year), rounded_cell(tail->scale),
                            text(digits{tail->shape, 3}),
                            text("within ", digits{tail->largest_difference, 1}, " from 1 to 100 years")});
        }
        const auto& fit = own.annual_fit;
        rows.push_back({heading, text(fit ? text(own.annual_maxima.size(), " ") : "", "annual maxima: GEV"),
                        fit ? rounded_cell(fit->location) : "", "", fit ? rounded_cell(fit->scale) : "",
                        fit ? text(digits{fit->shape, 3}) : "", (fit ? "" : "none: ") + own.annual_note});
    }
    return without_empty_columns(std::move(rows));
}

std::string extremes_text(const study& found) {
    std::string words = aligned_text(extremes_table(found));
    if (found.source) {
        const variable_extremes& first = found.extremes.variables.front();
        if (!first.storm_peaks.empty()) words += detail::text("\n", counting_text, "\n");
        words += '\n' + aligned_text(tail_table(found));
        if (first.tail) words += detail::text("\n", pareto_formula_text, "\n");
    } else {
        words += "\nA model has no storms and no years, so it gives the values by states alone.\n";
    }
    for (const text_table& each : design_basis_tables(found)) words += '\n' + aligned_text(each);
    return words;
}

void write_extremes_csv(std::ostream& out, const study& found) {
    using namespace detail;
    const char* const column = found.groups.empty() ? "" : "group";
    typed_table all;
    if (!found.extremes.variables.empty() || found.groups.empty()) append(all, all_return_values(found), column, "all");
    if (!found.hub.return_values.empty()) append(all, hub_rows(found), column, "all");
    for (const study_group& group : found.groups) {
        for (const variable_extremes& each : group.extremes.variables)
            append(all, return_value_rows(found, each), column, group.label);
    }
    require_part(!all.rows.empty(), "return values");
    write_marked_csv(out, found, all);
}

void write_extremes_svg(std::ostream& out, const study& found) {
    using namespace detail;
    const std::vector<variable_extremes>& all = found.extremes.variables;
    require_part(!all.empty(), "return values");
    require_part(!all.front().curve.empty(), "duration of a sea state, which a return-level plot needs");
    const std::size_t per_row = all.size() == 4 ? 2 : 3;
    std::vector<sheet_cell> cells;
    std::vector<legend_entry> legend;
    std::optional<double> confidence;
    for (const variable_extremes& own : all) {
        sheet_cell cell{.row = cells.size() / per_row,
                        .column = cells.size() % per_row,
                        .axes = {all.size(), own.variable},
                        .titles = {"return period (years)", found.variables.at(own.variable).heading()},
                        .is_logarithmic = {true, false}};
        add_level_curve(own, &return_levels::by_states,
                        {"by states", R"(stroke="#000" stroke-width="1.6" stroke-dasharray="7 4")"}, cell, legend);
        add_level_curve(own, &return_levels::by_storms, {"by storms", R"(stroke="#000" stroke-width="1.8")"}, cell,
                        legend);
        add_level_curve(own, &return_levels::by_annual_maxima,
                        {"by annual maxima", R"(stroke="#0072b2" stroke-width="1.6" stroke-dasharray="2 3")"}, cell,
                        legend);
        std::vector<vector<2>> ring;
        for (const return_levels& each : own.curve) {
            if (!each.band) continue;
            const double across = std::log10(each.return_period_years.value_or(1));
            ring.emplace(ring.begin(), across, each.band->lower);
            ring.emplace_back(across, each.band->upper);
            confidence = each.band->confidence;
        }
        if (!ring.empty()) cell.bands.push_back({std::move(ring), {}, std::string{band_fill}});
        for (const vector<2>& each : own.plotted_storms) cell.marks.emplace_back(std::log10(each[0]), each[1]);
        for (const vector<2>& each : own.plotted_maxima) cell.observations.emplace_back(std::log10(each[0]), each[1]);
        cells.push_back(std::move(cell));
    }
    if (confidence)
        legend.push_back({text(digits{100 * *confidence, 4}, "% band, by storms"), std::string{band_stroke}});
    if (!all.front().storm_peaks.empty()) legend.push_back({"storm peaks", "", mark_colour});
    if (!all.front().annual_maxima.empty()) legend.push_back({"annual maxima"});
    out << svg_sheet{std::move(cells)}.draw(found.marked_title().empty() ? "Return values" : found.marked_title(), "",
                                            legend);
}

}  // namespace buffered_contours
