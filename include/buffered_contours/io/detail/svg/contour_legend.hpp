#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/io/detail/svg/sheet.hpp>
#include <buffered_contours/io/figure_options.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours::detail {

/// The kind sets the colour, and the probability the dashes: the rarest is solid. Black and grey are the only two
/// colours that differ in print, so beside other kinds each contour has dashes of its own.
inline std::vector<legend_entry> legend_of(const std::vector<any_contour<Eigen::Dynamic>>& contours,
                                           const figure_options& options) {
    constexpr auto colours =
        std::to_array<std::string_view>({"#909090", "#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9",
                                         "#e69f00", "#332288", "#aa3377", "#882255", "#117733"});
    constexpr auto dashes =
        std::to_array<std::string_view>({"none", "9 4", "2 3", "12 3 2 3", "5 5", "18 4", "9 3 2 3 2 3"});
    std::vector<double> probabilities;
    probabilities.reserve(contours.size());
    for (const any_contour<Eigen::Dynamic>& each : contours) probabilities.push_back(each.exceedance_probability());
    std::ranges::sort(probabilities);
    probabilities.erase(std::unique(probabilities.begin(), probabilities.end()), probabilities.end());
    const bool has_hues = std::ranges::any_of(contours, [&](const any_contour<Eigen::Dynamic>& each) {
        return each.kind() != contours.front().kind() &&
               std::max(each.kind(), contours.front().kind()) > contour_kind::buffered;
    });
    std::vector<legend_entry> legend;
    for (const any_contour<Eigen::Dynamic>& each : contours) {
        const double probability = each.exceedance_probability();
        const std::size_t rank =
            has_hues ? legend.size() : to_size(std::ranges::find(probabilities, probability) - probabilities.begin());
        const std::string period =
            options.state_hours > 0 ? text(digits{return_period_years({probability, options.state_hours}), 6}, "-year ")
                                    : "";
        const std::string label =
            text(period, name(each.kind()), period.empty() ? text(", Pe = ", digits{probability, 3}) : "",
                 each.convex() == nullptr || each.convex()->proper() ? "" : " (not proper)",
                 each.kind() == contour_kind::and_curve ? " (not a design contour)" : "");
        legend.push_back(
            {label, text("stroke=\"", colours.at(static_cast<std::size_t>(each.kind())), "\" stroke-width=\"",
                         rank < dashes.size() ? "1.8" : "0.9", "\" stroke-dasharray=\"", dashes[rank % dashes.size()],
                         "\" data-contour=\"", label, "\"")});
    }
    return legend;
}

/// Its projection onto a cell's two variables.
inline void add_outlines(const any_contour<Eigen::Dynamic>& contour, const std::string& style, sheet_cell& cell) {
    for (polygon& each : projected_outlines(contour, to_index(cell.axes[0]), to_index(cell.axes[1])))
        cell.curves.push_back({std::move(each), style, !is_open_curve(contour.kind())});
}

}  // namespace buffered_contours::detail
