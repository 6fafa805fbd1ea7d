#include <buffered_contours/io/figures.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "write/figures/sheet.hpp"

namespace buffered_contours {

void write_reliability_svg(std::ostream& out, const reliability_result& found, const figure_options& options) {
    using detail::digits;
    detail::sheet_cell body{0, 0, {0, 1}, {"g", "P(g ≤ level)"}, "The distribution function"};
    detail::sheet_cell upper{0, 1, {2, 3}, {"g", "P(g > level)"}, "Its upper tail"};
    upper.is_logarithmic = {false, true};
    const std::string solid = R"(stroke="#000" stroke-width="1.8")";
    detail::sheet_curve whole{{}, solid, false};
    detail::sheet_curve rare{{}, solid, false};
    for (const auto& [level, probability] : found.distribution) {
        if (!std::isfinite(level)) continue;
        whole.corners.emplace_back(level, 1 - probability);
        if (probability > 0) rare.corners.emplace_back(level, std::log10(std::min(probability, 1.0)));
    }
    if (rare.corners.empty()) throw std::domain_error{"svg: g has no finite values to draw"};
    std::vector<detail::legend_entry> legend;
    const auto mark = [&](const std::string& label, double level, double probability, const std::string& style) {
        legend.push_back({label, style});
        if (!std::isfinite(level) || probability <= 0) return;
        const double left = std::min(level, whole.corners.front()[0]);
        const double power = std::log10(probability);
        body.curves.push_back({{{left, 1 - probability}, {level, 1 - probability}, {level, 0}}, style, false});
        upper.curves.push_back(
            {{{left, power}, {level, power}, {level, std::floor(std::min(power, rare.corners.back()[1]))}},
             style,
             false});
    };
    const double plain = found.failure_probability.value;
    const double buffered = found.buffered_failure_probability.value;
    const double start = found.buffer_quantile.value;
    mark(detail::text("failure probability ", digits{plain, 3}, ", above g = 0"), 0, plain,
         R"(stroke="#0072b2" stroke-width="1.5" stroke-dasharray="6 3")");
    mark(detail::text("buffered ", digits{buffered, 3},
                      std::isfinite(start) ? detail::text(", above g = ", digits{start, 3}) : ""),
         start, buffered, R"(stroke="#d55e00" stroke-width="1.5")");
    body.curves.push_back(std::move(whole));
    upper.curves.push_back(std::move(rare));
    out << detail::svg_sheet{{std::move(body), std::move(upper)}}.draw(
        options.title.empty() ? "Failure probabilities" : options.title,
        detail::text("The buffered probability is that of the tail whose mean is zero. Method: ", found.method, ".",
                     found.warnings.empty() ? "" : " The result has warnings."),
        legend);
}

namespace detail {

/// Return periods are in years if the duration of a state is known, and otherwise in states.
class audit_figure {
public:
    audit_figure(const audit_result& found, const std::vector<variable_label>& variables, double state_hours)
        : found_{&found},
          variables_{&variables},
          state_{state_hours > 0 ? state_hours / hours_per_year : 1},
          unit_{state_hours > 0 ? "years" : "sea states"} {}

    [[nodiscard]] std::string draw(const std::string& title) const {
        std::vector<sheet_cell> cells;
        std::vector<legend_entry> legend;
        if (!found_->pieces.empty()) cells.push_back(map(legend));
        for (std::size_t first = 0; first < variables_->size(); ++first) {
            for (std::size_t second = first + 1; second < variables_->size(); ++second) {
                cells.push_back(profile(first, second));
                cells.back().row = (cells.size() - 1) / 3;
                cells.back().column = (cells.size() - 1) % 3;
            }
        }
        legend.push_back({"the shortest", std::string{shortest_style}});
        return svg_sheet{std::move(cells)}.draw(
            title.empty() ? "The true return period around the contour" : title,
            text("The shortest return period is ", digits{state_ / found_->exceedance_probability, 4}, " ", unit_,
                 found_->upper_bound > 1.01 * found_->exceedance_probability ? " or less" : "",
                 ". Method: ", found_->method, ".", found_->warnings.empty() ? "" : " The result has warnings."),
            legend);
    }

private:
    static constexpr std::string_view shortest_style = R"(stroke="#909090" stroke-dasharray="5 4")";

    /// Those with a normal in the plane of two variables, by its angle in degrees.
    [[nodiscard]] std::multimap<double, const supporting_half_space*> around(std::size_t first,
                                                                             std::size_t second) const {
        std::multimap<double, const supporting_half_space*> sides;
        for (const supporting_half_space& each : found_->half_spaces) {
            const vector<2> part{each.direction[to_index(first)], each.direction[to_index(second)]};
            if (part.squaredNorm() > 1 - 1e-12)
                sides.emplace(std::atan2(part[1], part[0]) * 180 / std::numbers::pi, &each);
        }
        return sides;
    }

    [[nodiscard]] sheet_cell profile(std::size_t first, std::size_t second) const {
        const std::vector<std::string> symbols = symbols_of(*variables_);
        sheet_cell cell{.axes = {2, 3},
                        .titles = {text("direction, in degrees from ", symbols[first], " toward ", symbols[second]),
                                   text("return period (", unit_, ")")},
                        .caption = "Of each supporting half-space",
                        .is_logarithmic = {false, true}};
        const double shortest = std::log10(state_ / found_->exceedance_probability);
        sheet_curve curve{.style = R"(stroke="#000" stroke-width="1.6")", .is_closed = false};
        // What is rarer than this is of no account, and may be infinitely rare.
        for (const auto& [angle, side] : around(first, second))
            curve.corners.emplace_back(angle,
                                       std::min(std::log10(state_ / side->probability), std::ceil(shortest) + 3));
        cell.curves = {{{{-180, shortest}, {180, shortest}}, std::string{shortest_style}, false}, std::move(curve)};
        return cell;
    }

    /// The contour, and on it the points of touch in the colours of their return periods.
    [[nodiscard]] sheet_cell map(std::vector<legend_entry>& legend) const {
        constexpr std::array factors{1.0, 1.2, 2.0, 5.0};
        constexpr std::array colours{"#b2182b", "#f09040", "#74add1", "#313695"};
        const std::vector<std::size_t> order = height_first(*variables_);
        const auto placed = [&](const Eigen::VectorXd& point) {
            return vector<2>{point[to_index(order[1])], point[to_index(order[0])]};
        };
        sheet_cell cell{.titles = {(*variables_)[order[1]].heading(), (*variables_)[order[0]].heading()},
                        .caption = "The contour, with its worst place"};
        for (polygon piece : found_->pieces) {
            for (vector<2>& each : piece) each = placed(each);
            cell.curves.push_back({std::move(piece), R"(stroke="#777")"});
        }
        const double worst = found_->worst_half_space.probability;
        const std::size_t first_entry = legend.size();
        for (std::size_t k = 0; k < factors.size(); ++k) {
            legend.push_back(
                {text(digits{factors.at(k) * state_ / worst, 3},
                      k + 1 < factors.size() ? text(" to ", digits{factors.at(k + 1) * state_ / worst, 3}) : " or more",
                      " ", unit_),
                 text("stroke=\"", colours.at(k), R"(" stroke-width="3" stroke-linecap="round")")});
        }
        const auto sides = around(0, 1);
        const supporting_half_space* before = sides.rbegin()->second;
        for (const auto& entry : sides) {
            const supporting_half_space* const side = entry.second;
            const double probability = std::max(side->probability, before->probability);
            const auto rank = std::count_if(factors.begin() + 1, factors.end(),
                                            [&](double each) { return each * probability <= worst; });
            const std::string& style = legend[first_entry + to_size(rank)].style;
            if (cell.curves.back().style != style) cell.curves.push_back({{placed(before->point)}, style, false});
            if (cell.curves.back().corners.back() != placed(side->point))
                cell.curves.back().corners.push_back(placed(side->point));
            before = side;
        }
        cell.marks = {placed(found_->place)};
        return cell;
    }

    const audit_result* found_;
    const std::vector<variable_label>* variables_;
    double state_;
    std::string unit_;
};

}  // namespace detail

void write_audit_svg(std::ostream& out, const std::vector<variable_label>& variables, const audit_result& found,
                     const figure_options& options) {
    detail::check_labels("svg", variables, found.place.size());
    if (found.exceedance_probability == 0)
        throw std::domain_error{"svg: nothing lies beyond the contour, so it has no return period to draw"};
    out << detail::audit_figure{found, variables, options.state_hours}.draw(options.title);
}

}  // namespace buffered_contours
