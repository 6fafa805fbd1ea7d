#include <buffered_contours/io/figures.hpp>

#include <algorithm>
#include <array>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "write/figures/contour_marks.hpp"

namespace buffered_contours::detail {

/// A wave height goes upward, as in the paper. Otherwise the earlier variable does.
std::vector<Eigen::Index> upward_first(const std::vector<variable_label>& variables) {
    const std::vector<std::size_t> order = height_first(variables);
    return {order.begin(), order.end()};
}

std::string subtitle_of(const std::vector<any_contour<Eigen::Dynamic>>& contours,
                        const std::vector<variable_label>& variables, const figure_options& options) {
    if (contours.empty()) throw std::invalid_argument{"svg: there must be at least one contour"};
    for (const any_contour<Eigen::Dynamic>& each : contours) check_labels("svg", variables, each.dimension());
    const bool has_warnings = std::ranges::any_of(contours, [](const any_contour<Eigen::Dynamic>& each) {
        return each.warnings().size() > (has_code(each.diagnostics(), codes::vertices_left_out) ? 1U : 0U);
    });
    std::vector<std::string> methods;
    for (const any_contour<Eigen::Dynamic>& each : contours) {
        if (std::ranges::count(methods, each.method()) == 0) methods.push_back(each.method());
    }
    return text("Method: ", joined(methods),
                counting_of(contours.front().method(), options.counts) == counting::storms
                    ? ". It counts storms and not sea states."
                    : ".",
                options.state_hours > 0 ? text(" Sea states of ", options.state_hours, " h.") : "",
                has_warnings ? " The result has warnings." : "");
}

void draw_projections(std::ostream& out, const std::vector<variable_label>& variables,
                      const std::vector<any_contour<Eigen::Dynamic>>& contours, const figure_options& options) {
    const std::string subtitle = subtitle_of(contours, variables, options) +
                                 (variables.size() > 2 ? " Each panel is a projection onto two variables." : "");
    const point_set<Eigen::Dynamic>& seen = options.observations;
    if (seen.size() > 0 && (to_size(seen.rows()) != variables.size() || !seen.allFinite())) {
        throw std::invalid_argument{
            text("svg: each observation must be a column of ", variables.size(), " finite numbers")};
    }
    std::vector<legend_entry> legend = legend_of(contours, options);
    const std::vector<Eigen::Index> order = upward_first(variables);
    std::vector<sheet_cell> cells;
    for (std::size_t row = 0; row + 1 < order.size(); ++row) {
        for (std::size_t column = 0; row + column + 1 < order.size(); ++column) {
            const Eigen::Index upward = order[row];
            const Eigen::Index across = order[order.size() - 1 - column];
            sheet_cell cell{row, column, {to_size(across), to_size(upward)}};
            cell.titles = {variables[cell.axes[0]].heading(), variables[cell.axes[1]].heading()};
            for (std::size_t k = 0; k < contours.size(); ++k) add_outlines(contours[k], legend[k].style, cell);
            for (Eigen::Index k = 0; k < seen.cols(); ++k)
                cell.observations.emplace_back(seen(across, k), seen(upward, k));
            add_bands(options.bands, cell);
            add_design_states(options.design_states, cell);
            if (options.steepness && std::array{upward, across} == height_and_period(variables))
                add_steepness(in_units_of(*options.steepness, variables), cell);
            cells.push_back(std::move(cell));
        }
    }
    if (!options.bands.empty()) legend.push_back(band_entry(options.bands.front()));
    if (options.steepness) legend.push_back(steepness_entry(*options.steepness));
    if (!options.design_states.empty()) legend.push_back({"design sea states", "", mark_colour});
    if (seen.size() > 0) legend.push_back({text(seen.cols(), " observations")});
    out << svg_sheet{std::move(cells)}.draw(options.title, subtitle, legend);
}

void draw_slices(std::ostream& out, const std::vector<variable_label>& variables,
                 const std::vector<any_contour<Eigen::Dynamic>>& contours, const slice_family& slices,
                 const figure_options& options) {
    const std::string subtitle = subtitle_of(contours, variables, options) + " Each panel is a slice.";
    if (variables.size() != 3)
        reject("svg", "the number of variables to slice", static_cast<double>(variables.size()), "3");
    const Eigen::VectorXd axis = axes_of("svg", {slices.variable}, 3);
    const variable_label& held = variables[to_size(slices.variable)];
    std::vector<variable_label> free = variables;
    free.erase(free.begin() + slices.variable);
    const std::vector<Eigen::Index> order = upward_first(free);
    const std::vector<legend_entry> legend = legend_of(contours, options);
    const std::size_t per_row = slices.values.size() == 4 ? 2 : 3;
    std::vector<sheet_cell> cells;
    for (const double value : slices.values) {
        sheet_cell cell{.row = cells.size() / per_row,
                        .column = cells.size() % per_row,
                        .titles = {free[to_size(order[1])].heading(), free[to_size(order[0])].heading()}};
        for (std::size_t k = 0; k < contours.size(); ++k) {
            for (const polygon& each : sliced_outlines(contours[k], {slices.variable, value}))
                cell.curves.push_back({corners_of(each, order[1], order[0]), legend[k].style});
        }
        cell.caption = text(held.name, " = ", value, held.unit.empty() ? "" : " ", held.unit,
                            cell.curves.empty() ? ": outside the contours" : "");
        cells.push_back(std::move(cell));
    }
    if (std::ranges::all_of(cells, [](const sheet_cell& each) { return each.curves.empty(); })) {
        throw std::domain_error{text("svg: no slice cuts a contour; the last spans ", held.name, " from ",
                                     -contours.back().support(-axis), " to ", contours.back().support(axis))};
    }
    out << svg_sheet{std::move(cells)}.draw(options.title, subtitle, legend);
}

}  // namespace buffered_contours::detail
