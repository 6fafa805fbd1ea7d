#include <buffered_contours/fitting/detail/ranked_sample.hpp>
#include <buffered_contours/io/figures.hpp>

#include <algorithm>
#include <cmath>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "write/figures/contour_marks.hpp"

namespace buffered_contours {
namespace detail {

constexpr std::string_view fitted_style = R"(stroke="#000" stroke-width="1.6")";

/// The median, and the scores at which a normal variable has the means of its outer tenths.
void add_spline_curves(const fitted_variable& part, double largest, sheet_cell& cell) {
    constexpr double outer_score = 1.755;
    constexpr int steps = 120;
    for (const interval_estimate& each : part.intervals) {
        for (const double value : each.parameters) cell.marks.emplace_back(each.given, value);
    }
    const double last = std::max(largest, part.intervals.back().given);
    for (const double score : {-outer_score, 0.0, outer_score}) {
        sheet_curve& curve = cell.curves.emplace_back(sheet_curve{{}, std::string{fitted_style}, false});
        for (int step = 0; step <= steps; ++step) {
            const double x = std::lerp(part.intervals.front().given, last, step * step / double{steps * steps});
            curve.corners.emplace_back(x, part.table(x).from_normal(score));
        }
    }
}

}  // namespace detail

void write_tail_svg(std::ostream& out, const fitted_model& model, const time_series& series,
                    const std::vector<double>& exceedance_probabilities) {
    detail::check_series("svg", series);
    const variable_form& form = model.parts.at(0).form;
    const auto row = series.points.row(detail::to_index(form.variable));
    std::vector<double> sorted{row.begin(), row.end()};
    detail::sort_values(sorted);
    detail::sheet_cell cell{.titles = {model.variables.at(form.variable).heading(), "probability of exceedance"},
                            .is_logarithmic = {false, true}};
    for (const detail::rank_group& each : detail::rank_groups(sorted))
        cell.observations.emplace_back(each.value, std::log10(1 - each.below));
    double rarest = cell.observations.back()[1];
    for (const double each : exceedance_probabilities) rarest = std::min(rarest, std::log10(each));
    const fitted_univariate marginal = model.distribution().conditional<0>({});
    detail::sheet_curve curve{.style = std::string{detail::fitted_style}, .is_closed = false};
    for (int step = 1; step <= 100; ++step) {
        const double power = rarest * step * step / 1e4;
        curve.corners.emplace_back(marginal.upper_quantile(std::pow(10, power)), power);
    }
    std::vector<detail::legend_entry> legend{{"fitted", curve.style}, {"observed"}};
    const std::string guide = R"(stroke="#909090" stroke-dasharray="5 4")";
    for (const double each : exceedance_probabilities) {
        cell.curves.push_back(
            {{{sorted.front(), std::log10(each)}, {marginal.upper_quantile(each), std::log10(each)}}, guide, false});
    }
    if (!exceedance_probabilities.empty()) legend.push_back({"Pe of a contour", guide});
    cell.curves.push_back(std::move(curve));
    out << detail::svg_sheet{{std::move(cell)}}.draw(
        "The marginal's tail", detail::text(name(form.family), ", by ", name(form.method), "."), legend);
}

void write_dependence_svg(std::ostream& out, const fitted_model& model, const Eigen::VectorXd& largest) {
    detail::check_labels("svg", model.variables, largest.size());
    const std::vector<std::string> symbols = detail::symbols_of(model.variables);
    std::vector<detail::sheet_cell> cells;
    for (const fitted_variable& part : model.parts) {
        if (part.form.given && part.form.family == family::quantile_spline) {
            const std::size_t given = *part.form.given;
            cells.push_back({cells.size() / 3,
                             cells.size() % 3,
                             {given, symbols.size() + cells.size()},
                             {model.variables[given].heading(), model.variables[part.form.variable].heading()},
                             "the median and the outer tenths"});
            detail::add_spline_curves(part, largest[detail::to_index(given)], cells.back());
        }
        const std::vector<std::string> names = parameter_names(part.form.family);
        for (std::size_t k = 0; part.form.given && k < names.size(); ++k) {
            const std::size_t given = *part.form.given;
            const dependence_function& function = part.form.parameters.at(names[k]);
            if (function.formula == "a" && function.coefficients.front().is_fixed()) continue;
            detail::sheet_cell cell{cells.size() / 3,
                                    cells.size() % 3,
                                    {given, symbols.size() + cells.size()},
                                    {model.variables[given].heading(), names[k] + " of " + symbols[part.form.variable]},
                                    function.written(symbols[given], 3)};
            for (const interval_estimate& each : part.intervals)
                cell.marks.emplace_back(each.given, each.parameters.at(k));
            detail::sheet_curve& curve =
                cell.curves.emplace_back(detail::sheet_curve{{}, std::string{detail::fitted_style}, false});
            const double last = std::max(largest[detail::to_index(given)], part.intervals.back().given);
            for (int step = 0; step <= 80; ++step) {
                const double x = std::lerp(part.intervals.front().given, last, step / 80.0);
                curve.corners.emplace_back(x, function(x));
            }
            cells.push_back(std::move(cell));
        }
    }
    if (cells.empty()) throw std::invalid_argument{"svg: the model has no dependence function"};
    out << detail::svg_sheet{std::move(cells)}.draw(
        "Dependence functions", "Each curve goes as far as the contours do.",
        {{"fitted", std::string{detail::fitted_style}}, {"interval estimates", "", detail::mark_colour}});
}

void write_second_opinion_svg(std::ostream& out, const second_opinion& opinion, const time_series& series) {
    detail::check_series("svg", series);
    if (opinion.tails.empty()) throw std::invalid_argument{"svg: there is no second opinion"};
    const std::string own_style = R"(stroke="#d55e00" stroke-width="1.6" stroke-dasharray="6 3")";
    const std::vector<std::size_t> order = detail::height_first(series.variables);
    std::vector<detail::sheet_cell> cells;
    for (std::size_t row = 0; row + 1 < order.size(); ++row) {
        for (std::size_t column = row + 1; column < order.size(); ++column) {
            detail::sheet_cell& cell = cells.emplace_back(detail::sheet_cell{
                row,
                column - 1,
                {order[column], order[row]},
                {series.variables[order[column]].heading(), series.variables[order[row]].heading()}});
            for (const auto& each : series.points.colwise())
                cell.observations.emplace_back(each[detail::to_index(cell.axes[0])],
                                               each[detail::to_index(cell.axes[1])]);
            for (const tail_comparison& each : opinion.tails) {
                std::vector<double> own(each.record_levels.size());
                std::ranges::transform(each.record_levels, own.begin(), &estimate::value);
                cell.curves.push_back(
                    {detail::outline_of(each.directions, each.contour_levels, detail::to_index(cell.axes[0]),
                                        detail::to_index(cell.axes[1])),
                     std::string{detail::fitted_style}});
                cell.curves.push_back({detail::outline_of(each.directions, own, detail::to_index(cell.axes[0]),
                                                          detail::to_index(cell.axes[1])),
                                       own_style});
            }
        }
    }
    out << detail::svg_sheet{std::move(cells)}.draw("The record's own tail",
                                                    "A Pareto tail in each direction, with no joint model.",
                                                    {{"classical contours", std::string{detail::fitted_style}},
                                                     {"the record's own tail", own_style},
                                                     {"observed"}});
}

}  // namespace buffered_contours
